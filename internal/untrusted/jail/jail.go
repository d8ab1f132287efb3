// Package jail runs untrusted programs in bubblewrap. A jailed command has no network, none of this process's
// environment variables, and no files except the mounts that it is given.
//
// A Jail starts a Command and returns a Process. Limits apply to all of a command's processes together: a goroutine
// called the watchdog measures them, and ends the command if it exceeds one. The limits on CPU time and output
// are allowances, which the caller can renew for a command that runs for a long time.
package jail

import (
	"context"
	"errors"
	"io"
	"os"
	"time"
)

// Scratch is the only folder that a command can write to. It is in memory, and is deleted when the command ends.
const Scratch = "/tmp"

// Command is a program to run, and everything that it may use.
type Command struct {
	Args []string
	// Env holds NAME=value pairs.
	Env []string
	Dir string
	// Mounts are the only files that it sees besides the system's shared libraries. A mount that does not exist is left out.
	Mounts []Mount
	Limits Limits

	// Each of these may be nil. Output that goes directly to an *os.File does not count against Limits.Output.
	Stdin          *os.File
	Stdout, Stderr io.Writer
}

// Mount makes a file or folder of this machine visible in the jail, read-only. If this process is root, all users must be able to read it.
type Mount struct{ From, To string }

// InPlace mounts each path at the same path in the jail.
func InPlace(paths ...string) []Mount {
	mounts := make([]Mount, len(paths))
	for i, path := range paths {
		mounts[i] = Mount{path, path}
	}
	return mounts
}

// Limits apply to a command and its children together. Sizes are in bytes.
type Limits struct {
	// Memory includes the files in Scratch. Disk limits the size of Scratch.
	Memory, Disk int64
	// Tasks counts processes and threads.
	Tasks int
	// CPU and Output are allowances, which Process.Renew refills.
	CPU    time.Duration
	Output int64
}

// Why a jail ends a command.
var (
	ErrMemory = errors.New("it went over its memory limit")
	ErrTasks  = errors.New("it started too many processes or threads")
	ErrCPU    = errors.New("it went over its CPU limit")
	ErrOutput = errors.New("it wrote too much output")
)

// Run starts a command and waits for it. It kills the command if ctx ends. It returns the errors of Start and Process.Wait.
func (j *Jail) Run(ctx context.Context, command Command) error {
	process, err := j.Start(command)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, process.Kill)()
	err = process.Wait()
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}
