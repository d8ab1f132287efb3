// Package jail runs programs that nobody has read, in bubblewrap: with no network, none of this
// process's variables, no files but those named, and limits that hold for all their processes together.
package jail

import (
	"context"
	"errors"
	"io"
	"os"
	"time"
)

// Scratch is the one folder that a command can write to. It is in memory, and ends with the command.
const Scratch = "/tmp"

// Command is a program, and all that it may use.
type Command struct {
	Args []string
	// Env holds NAME=value pairs.
	Env []string
	Dir string
	// Mounts are all that it sees besides the system's shared libraries. Those that do not exist are left out.
	Mounts []Mount
	Limits Limits

	// Each of these may be nil. What goes straight to a file does not count against Limits.Output.
	Stdin          *os.File
	Stdout, Stderr io.Writer
}

// Mount shows a file or folder of this machine, read-only. In a jail made by root it must be readable to all.
type Mount struct{ From, To string }

// InPlace mounts each path where it is.
func InPlace(paths ...string) []Mount {
	mounts := make([]Mount, len(paths))
	for i, path := range paths {
		mounts[i] = Mount{path, path}
	}
	return mounts
}

// Limits hold for a command and its children together. Sizes are in bytes.
type Limits struct {
	// Memory includes what is in Scratch, which holds Disk at most.
	Memory, Disk int64
	// Tasks counts processes and threads.
	Tasks int
	// CPU and Output are allowances, which Process.Renew tops up.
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

// Run waits for a command, and ends it if ctx does. It fails as Start and Process.Wait do.
func (j *Jail) Run(ctx context.Context, command Command) error {
	process, err := j.Start(command)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, process.Kill)()
	if err = process.Wait(); err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}
