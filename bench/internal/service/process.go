package service

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// patience bounds a start and a stop.
const patience = time.Minute

// Process is a server on loopback. Its methods that start and end it are for one
// goroutine at a time.
type Process struct {
	// Address is host:port, and stays the same over restarts.
	Address string
	// Log is the file that takes the process's output.
	Log string

	commandLine []string
	command     *exec.Cmd
	exited      chan struct{}
	exit        error
}

// Start serves on a free port, and returns once the service is ready. Its log goes
// into dir, and so do its jobs unless flags name a database. It is killed when ctx ends.
func (b Binary) Start(ctx context.Context, dir string, flags ...string) (*Process, error) {
	address, err := FreeAddress()
	if err != nil {
		return nil, err
	}
	return Launch(ctx, dir, address, slices.Concat([]string{string(b), "serve", "--listen", address}, flags)...)
}

// Launch is Start for any command line that will answer /readyz at address, such as a proxy's.
func Launch(ctx context.Context, dir, address string, commandLine ...string) (*Process, error) {
	_, port, _ := strings.Cut(address, ":")
	log, err := filepath.Abs(filepath.Join(dir, filepath.Base(commandLine[0])+"-"+port+".log"))
	if err != nil {
		return nil, err
	}
	p := &Process{Address: address, Log: log, commandLine: commandLine}
	if err := p.Restart(ctx); err != nil {
		return nil, err
	}
	return p, nil
}

// FreeAddress returns a loopback address on which nothing listens.
func FreeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", fmt.Errorf("find a free port: %w", err)
	}
	return listener.Addr().String(), listener.Close()
}

// URL returns the base of the process's routes.
func (p *Process) URL() string { return "http://" + p.Address }

// Restart starts a process that has ended again, and returns once it is ready.
func (p *Process) Restart(ctx context.Context) error {
	log, err := os.OpenFile(p.Log, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	command := exec.CommandContext(ctx, p.commandLine[0], p.commandLine[1:]...)
	command.Stdout, command.Stderr = log, log
	// The caller's own settings must not lead a benchmark to real data.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "SCHEDD_") })
	command.Env = append(command.Env, "XDG_STATE_HOME="+filepath.Dir(p.Log))
	if err := command.Start(); err != nil {
		return err
	}
	exited := make(chan struct{})
	p.command, p.exited = command, exited
	go func() {
		p.exit = command.Wait()
		close(exited)
	}()
	if err := p.awaitReady(ctx); err != nil {
		p.Kill()
		return fmt.Errorf("start %s: %w; its log ends:\n%s", p.commandLine[0], err, p.logTail())
	}
	return nil
}

func (p *Process) awaitReady(ctx context.Context) error {
	ctx, release := context.WithTimeout(ctx, patience)
	defer release()
	for {
		_, err := p.get(ctx, "/readyz")
		if err == nil {
			return nil
		}
		select {
		case <-p.exited:
			return fmt.Errorf("it ended with %s", p.command.ProcessState)
		case <-ctx.Done():
			return err
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// Stop sends SIGTERM, and fails unless the process then ends cleanly.
func (p *Process) Stop() error {
	if err := p.command.Process.Signal(syscall.SIGTERM); err != nil {
		return fmt.Errorf("stop %s: %w; its log ends:\n%s", p.Address, err, p.logTail())
	}
	select {
	case <-p.exited:
	case <-time.After(patience):
		p.Kill()
		return errors.New("the process at " + p.Address + " ignored SIGTERM")
	}
	if p.exit != nil {
		return fmt.Errorf("stop %s: %w; its log ends:\n%s", p.Address, p.exit, p.logTail())
	}
	return nil
}

// Kill sends SIGKILL, and returns once the process has ended.
func (p *Process) Kill() {
	_ = p.command.Process.Kill() // It fails only if the process has ended.
	<-p.exited
}

func (p *Process) logTail() []byte {
	log, _ := os.ReadFile(p.Log) // The error that it would explain matters more.
	return log[max(len(log)-2000, 0):]
}
