package main

import (
	"io"
	"os"
	"time"

	"github.com/rs/zerolog"
)

type logFlags struct {
	LogLevel  string `env:"SCHEDD_LOG_LEVEL" default:"info" enum:"debug,info,warn,error" help:"Least level to log: ${enum}."`
	LogFormat string `env:"SCHEDD_LOG_FORMAT" default:"auto" enum:"auto,text,json" help:"auto is text on a terminal, and json elsewhere."`
}

func (f logFlags) logger() zerolog.Logger {
	zerolog.TimeFieldFormat = "2006-01-02T15:04:05.000Z07:00"
	var out io.Writer = os.Stderr
	if onTerminal := isTerminal(os.Stderr); f.LogFormat == "text" || f.LogFormat == "auto" && onTerminal {
		out = zerolog.ConsoleWriter{Out: os.Stderr, TimeFormat: time.TimeOnly, NoColor: !onTerminal || os.Getenv("NO_COLOR") != ""}
	}
	level, _ := zerolog.ParseLevel(f.LogLevel) // The flag is an enum of valid levels.
	return zerolog.New(out).Level(level).With().Timestamp().Logger()
}
