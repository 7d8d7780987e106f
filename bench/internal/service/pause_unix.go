//go:build unix

package service

import "syscall"

// Pause freezes the process with SIGSTOP, and returns what thaws it.
func (p *Process) Pause() (resume func() error, err error) {
	process := p.command.Process
	return func() error { return process.Signal(syscall.SIGCONT) }, process.Signal(syscall.SIGSTOP)
}
