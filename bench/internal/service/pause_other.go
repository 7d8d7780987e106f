//go:build !unix

package service

import "errors"

// Pause needs SIGSTOP, which this system lacks.
func (*Process) Pause() (resume func() error, err error) { return nil, errors.ErrUnsupported }
