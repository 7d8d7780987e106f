package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedd/schedd/bench/internal/service"
)

// sandbox runs PostgreSQL's tools and PgBouncer in a folder of their own. They
// refuse to run as root, so for root it runs them as nobody.
type sandbox struct {
	stage  *stage
	dir    string
	asUser []string
}

func (s *stage) sandbox() (*sandbox, error) {
	dir, err := os.MkdirTemp("", "schedd-postgres-")
	if err != nil {
		return nil, err
	}
	s.cleanups = append(s.cleanups, func() error { return os.RemoveAll(dir) })
	b := &sandbox{stage: s, dir: dir}
	if os.Geteuid() != 0 {
		return b, nil
	}
	nobody, err := user.Lookup("nobody")
	if err != nil {
		return nil, err
	}
	b.asUser = []string{"setpriv", "--reuid", nobody.Uid, "--regid", nobody.Gid, "--clear-groups"}
	var uid, gid int
	if _, err := fmt.Sscan(nobody.Uid+" "+nobody.Gid, &uid, &gid); err != nil {
		return nil, err
	}
	return b, os.Chown(dir, uid, gid)
}

// findTool prefers Debian's places, where the tools are of one version and not on the PATH.
func findTool(name string) string {
	for _, folder := range []string{"/usr/lib/postgresql/*/bin", "/usr/sbin"} {
		found, _ := filepath.Glob(filepath.Join(folder, name)) // The pattern is well formed.
		if len(found) > 0 {
			return found[len(found)-1]
		}
	}
	return name
}

func (b *sandbox) command(ctx context.Context, tool string, args ...string) *exec.Cmd {
	line := slices.Concat(b.asUser, []string{findTool(tool)}, args)
	command := exec.CommandContext(ctx, line[0], line[1:]...)
	// The caller's PG* settings must not lead a tool to real data.
	command.Dir, command.Env = b.dir, []string{"PATH=" + os.Getenv("PATH"), "HOME=" + b.dir}
	return command
}

func (b *sandbox) run(ctx context.Context, tool string, args ...string) (string, error) {
	out, err := b.command(ctx, tool, args...).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", tool, err, out)
	}
	return strings.TrimSpace(string(out)), nil
}

// postgresServer is a cluster on loopback that a scenario may break.
type postgresServer struct {
	*sandbox
	data, address string
}

func postgresURL(address, database string) string {
	return "postgres://postgres@" + address + "/" + database + "?sslmode=disable"
}

// newPrimary makes and starts an empty cluster.
func (s *stage) newPrimary(ctx context.Context) (*postgresServer, error) {
	b, err := s.sandbox()
	if err != nil {
		return nil, err
	}
	if _, err := b.run(ctx, "initdb", "-D", "primary", "-U", "postgres", "--auth=trust", "--no-sync", "--no-locale", "-E", "UTF8"); err != nil {
		return nil, err
	}
	return b.start(ctx, "primary")
}

func (b *sandbox) start(ctx context.Context, data string) (*postgresServer, error) {
	address, err := service.FreeAddress()
	if err != nil {
		return nil, err
	}
	p := &postgresServer{sandbox: b, data: data, address: address}
	b.stage.cleanups = append(b.stage.cleanups, p.kill)
	host, port, _ := net.SplitHostPort(address) // FreeAddress made it.
	_, err = b.run(ctx, "pg_ctl", "start", "-D", data, "-l", data+".log", "-o", "-h "+host+" -p "+port+" -k ''")
	return p, err
}

// newStandby returns a standby for which each of p's commits waits.
func (p *postgresServer) newStandby(ctx context.Context) (*postgresServer, error) {
	if _, err := p.run(ctx, "pg_basebackup", "-d", postgresURL(p.address, "postgres"), "-D", "standby", "-R", "--checkpoint=fast", "--no-sync"); err != nil {
		return nil, err
	}
	standby, err := p.start(ctx, "standby")
	if err != nil {
		return nil, err
	}
	if err := p.configure(ctx, "synchronous_standby_names", "*"); err != nil {
		return nil, err
	}
	return standby, until(ctx, "the standby is synchronous", func() (bool, error) {
		state, err := p.sql(ctx, "SELECT sync_state FROM pg_stat_replication")
		return state == "sync", err
	})
}

func (p *postgresServer) sql(ctx context.Context, statement string) (string, error) {
	return p.run(ctx, "psql", "-XAt", "-d", postgresURL(p.address, "postgres"), "-c", statement)
}

// configure changes a setting, for open sessions too.
func (p *postgresServer) configure(ctx context.Context, name, value string) error {
	if _, err := p.sql(ctx, fmt.Sprintf("ALTER SYSTEM SET %s = '%s'", name, value)); err != nil {
		return err
	}
	_, err := p.run(ctx, "pg_ctl", "reload", "-D", p.data)
	return err
}

func (p *postgresServer) promote(ctx context.Context) error {
	_, err := p.run(ctx, "pg_ctl", "promote", "-D", p.data)
	return err
}

// kill ends the server as a crash would, if it runs.
func (p *postgresServer) kill() error {
	if _, err := os.Stat(filepath.Join(p.dir, p.data, "postmaster.pid")); errors.Is(err, os.ErrNotExist) {
		return nil
	}
	_, err := p.run(context.Background(), "pg_ctl", "stop", "-D", p.data, "-m", "immediate")
	return err
}
