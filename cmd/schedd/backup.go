package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/schedd/schedd/internal/store"
)

type backupCommand struct {
	File     string `arg:"" help:"File to write. Only you can read it."`
	Database string `env:"SCHEDD_DATABASE" placeholder:"PATH" help:"The SQLite file to copy. Default: schedd/jobs.db in your state directory."`
	Force    bool   `help:"Replace the file if it exists, once the new copy is whole."`
}

// Run copies the database, and says where to.
func (c *backupCommand) Run(ctx context.Context, console console) error {
	database, err := (&serveCommand{Database: c.Database}).database()
	if err != nil {
		return err
	}
	if c.File == "-" {
		return errors.New("a backup cannot go to standard output; name a file")
	}
	switch err := store.Backup(ctx, database, c.File, c.Force); {
	case errors.Is(err, store.ErrNotSQLite):
		return fmt.Errorf(`%w; for PostgreSQL, run: (umask 077; pg_dump --format=custom --file=backup.dump "$DATABASE_URL")`, err)
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists; name another file, or replace it with --force", c.File)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w; check the file's name and --database", err)
	case err != nil:
		return err
	}
	_, err = fmt.Fprintf(console.err, "copied %s to %s\n", database, c.File)
	return err
}
