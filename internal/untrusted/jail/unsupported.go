//go:build !linux || !(amd64 || arm64)

package jail

import (
	"context"
	"errors"
	"time"
)

var errUnsupported = errors.New("there is no jail for untrusted code, as bubblewrap needs Linux on amd64 or arm64: " +
	"run this in WSL 2, a virtual machine or a container")

// Jail is not supported on this system.
type Jail struct{}

// Open always returns an error.
func Open(context.Context) (*Jail, error) { return nil, errUnsupported }

// Start always returns an error.
func (*Jail) Start(Command) (*Process, error) { return nil, errUnsupported }

// Process is not supported on this system.
type Process struct{}

// Wait always returns an error.
func (*Process) Wait() error { return errUnsupported }

// Kill does nothing.
func (*Process) Kill() {}

// Renew does nothing.
func (*Process) Renew(time.Duration) {}
