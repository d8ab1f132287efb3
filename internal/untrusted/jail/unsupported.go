//go:build !linux || !(amd64 || arm64)

package jail

import (
	"context"
	"errors"
	"time"
)

var errUnsupported = errors.New("there is no jail for evolved code, as bubblewrap needs Linux on amd64 or arm64: " +
	"run this in WSL 2, a virtual machine or a container")

// Jail cannot be had on this system.
type Jail struct{}

// Open refuses.
func Open(context.Context) (*Jail, error) { return nil, errUnsupported }

// Start refuses.
func (*Jail) Start(Command) (*Process, error) { return nil, errUnsupported }

// Process cannot be had on this system.
type Process struct{}

// Wait refuses.
func (*Process) Wait() error { return errUnsupported }

// Kill has nothing to end.
func (*Process) Kill() {}

// Renew has nothing to top up.
func (*Process) Renew(time.Duration) {}
