//go:build linux && (amd64 || arm64)

package jail

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"
)

// Process is a command that has started. It is killed if the Go program that started it ends.
type Process struct {
	limits     Limits
	supervisor *os.Process
	exited     chan struct{}
	exit       error

	mu sync.Mutex
	// cpu and output are what has been used since the limits were last reset.
	cpu    time.Duration
	output int64
	// mostMapped is the most memory that the watchdog has seen one process map.
	mostMapped int64
	// cause is why the jail ended the command, usually an exceeded limit.
	cause error
}

// Start starts a command. It fails only if the jail cannot be made, never because of what the command does.
func (j *Jail) Start(c Command) (*Process, error) {
	p := &Process{limits: c.Limits, exited: make(chan struct{})}
	cmd := j.command(c)
	cmd.Stdout, cmd.Stderr = p.meter(c.Stdout), p.meter(c.Stderr)
	if c.Stdin != nil {
		cmd.Stdin = c.Stdin
	}
	var ours [4]*os.File
	for i := range ours {
		own, theirs, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		defer own.Close()
		defer theirs.Close()
		if toJail := i%2 == 1; toJail {
			own, theirs = theirs, own
		}
		ours[i] = own
		cmd.ExtraFiles = append(cmd.ExtraFiles, theirs)
	}
	info, rules, ready, proceed := ours[0], ours[1], ours[2], ours[3]
	if _, err := rules.Write(filter()); err != nil {
		return nil, err
	}
	_ = rules.Close()
	if err := p.launch(cmd); err != nil {
		return nil, fmt.Errorf("bubblewrap did not start: %w", err)
	}
	for _, theirs := range cmd.ExtraFiles {
		_ = theirs.Close()
	}
	view, err := p.findSupervisor(info, ready)
	if err != nil {
		_ = proceed.Close()
		_ = cmd.Process.Kill()
		<-p.exited
		return nil, fmt.Errorf("bubblewrap could not make a jail: %w", err)
	}
	go p.watch(view)
	_, _ = proceed.WriteString("\n") // If the supervisor has ended, Wait reports that.
	return p, nil
}

// launch locks a thread for as long as the command runs. The command is killed when the thread that
// started it ends, and Go may end any thread that is not locked.
func (p *Process) launch(cmd *exec.Cmd) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		started <- err
		if err == nil {
			p.exit = cmd.Wait()
			close(p.exited)
		}
	}()
	return <-started
}

func (p *Process) findSupervisor(info, ready *os.File) (*view, error) {
	deadline := time.Now().Add(time.Minute)
	err := errors.Join(info.SetDeadline(deadline), ready.SetDeadline(deadline))
	if err == nil {
		_, err = ready.Read(make([]byte, 1))
	}
	if errors.Is(err, io.EOF) {
		return nil, errors.New("it exited before the jail was ready")
	}
	var child struct {
		PID int `json:"child-pid"`
	}
	if err == nil {
		err = json.NewDecoder(info).Decode(&child)
	}
	if err != nil {
		return nil, err
	}
	view, err := openView(child.PID)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.supervisor, _ = os.FindProcess(child.PID) // It never fails on Linux.
	return view, err
}

// Wait returns once every process of the command has ended. It returns the error of an exceeded limit, or else an *exec.ExitError.
func (p *Process) Wait() error {
	<-p.exited
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cause != nil {
		return p.cause
	}
	// Some runtimes, such as Node, may crash without a message when the kernel refuses them memory.
	if crashed(p.exit) && p.mostMapped > p.limits.Memory/4*3 {
		return ErrMemory
	}
	return p.exit
}

// crashed reports whether the command ended with a signal that it caused itself. The supervisor then exits with 128 plus the signal's number.
func crashed(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && slices.Contains([]syscall.Signal{syscall.SIGSEGV, syscall.SIGABRT, syscall.SIGTRAP, syscall.SIGILL}, syscall.Signal(exit.ExitCode()-128))
}

// Kill ends the command and its children.
func (p *Process) Kill() { p.end(nil) }

func (p *Process) end(cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cause == nil {
		p.cause = cause
	}
	if p.supervisor != nil {
		_ = p.supervisor.Kill()
	}
}

// Renew refills the whole output allowance, and adds cpu to the CPU allowance. Neither grows beyond its limit.
func (p *Process) Renew(cpu time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cpu = max(0, p.cpu-cpu)
	p.output = 0
}

func (p *Process) meter(to io.Writer) io.Writer {
	if file, ok := to.(*os.File); ok {
		return file
	} else if to == nil {
		to = io.Discard
	}
	return metered{p, to}
}

type metered struct {
	process *Process
	to      io.Writer
}

func (m metered) Write(data []byte) (int, error) {
	p := m.process
	p.mu.Lock()
	p.output += int64(len(data))
	over := p.output > p.limits.Output
	p.mu.Unlock()
	if over {
		p.end(ErrOutput)
		return 0, ErrOutput
	}
	return m.to.Write(data)
}
