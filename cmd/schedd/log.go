package main

import (
	"io"
	"os"
	"time"

	"github.com/rs/zerolog"
)

func init() { zerolog.TimeFieldFormat = "2006-01-02T15:04:05.000Z07:00" }

type logFlags struct {
	LogLevel  string `env:"SCHEDD_LOG_LEVEL" default:"info" enum:"debug,info,warn,error" help:"Least level to log: ${enum}."`
	LogFormat string `env:"SCHEDD_LOG_FORMAT" default:"auto" enum:"auto,text,json" help:"auto is text on a terminal, and json elsewhere."`
}

func (f logFlags) logger(out io.Writer) zerolog.Logger {
	if onTerminal := isTerminal(out); f.LogFormat == "text" || f.LogFormat == "auto" && onTerminal {
		out = zerolog.ConsoleWriter{Out: out, TimeFormat: time.TimeOnly, NoColor: !onTerminal || os.Getenv("NO_COLOR") != ""}
	}
	level, _ := zerolog.ParseLevel(f.LogLevel) // The flag is an enum of valid levels.
	return zerolog.New(out).Level(level).With().Timestamp().Logger()
}
