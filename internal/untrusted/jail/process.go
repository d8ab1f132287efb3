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

// Process is a command that has started. It ends with this process at the latest.
type Process struct {
	limits Limits
	warden *os.Process
	exited chan struct{}
	exit   error

	mu sync.Mutex
	// cpu and output are what has been used and not renewed.
	cpu    time.Duration
	output int64
	// mostMapped is the most that the watchdog has seen one process map.
	mostMapped int64
	breach     error
}

// Start fails only if the jail cannot be made, and never for what the command does.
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
		ours[i], cmd.ExtraFiles = own, append(cmd.ExtraFiles, theirs)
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
	view, err := p.findWarden(info, ready)
	if err != nil {
		_ = proceed.Close()
		_ = cmd.Process.Kill()
		<-p.exited
		return nil, fmt.Errorf("bubblewrap could not make a jail: %w", err)
	}
	go p.watch(view)
	_, _ = proceed.WriteString("\n") // A warden that is gone shows in Wait.
	return p, nil
}

// launch keeps a thread for as long as the command lives: a child dies with the thread that
// started it, and Go may end any thread that is not held.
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

func (p *Process) findWarden(info, ready *os.File) (*view, error) {
	deadline := time.Now().Add(time.Minute)
	err := errors.Join(info.SetDeadline(deadline), ready.SetDeadline(deadline))
	if err == nil {
		_, err = ready.Read(make([]byte, 1))
	}
	if errors.Is(err, io.EOF) {
		return nil, errors.New("it gave up")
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
	p.warden, _ = os.FindProcess(child.PID) // It never fails on Linux.
	return view, err
}

// Wait returns once every process of the command has ended. Its error is a limit's, or else an *exec.ExitError.
func (p *Process) Wait() error {
	<-p.exited
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.breach != nil {
		return p.breach
	}
	// Node, for one, may crash without a word when the kernel refuses it memory.
	if crashed(p.exit) && p.mostMapped > p.limits.Memory/4*3 {
		return ErrMemory
	}
	return p.exit
}

// crashed tells whether the command ended by a signal of its own, which the warden gives as 128 and its number.
func crashed(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && slices.Contains([]syscall.Signal{syscall.SIGSEGV, syscall.SIGABRT, syscall.SIGTRAP, syscall.SIGILL}, syscall.Signal(exit.ExitCode()-128))
}

// Kill ends the command and its children.
func (p *Process) Kill() { p.end(nil) }

func (p *Process) end(breach error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.breach == nil {
		p.breach = breach
	}
	if p.warden != nil {
		_ = p.warden.Kill()
	}
}

// Renew gives back all of the output allowance, and so much of the CPU's. Neither grows beyond its limit.
func (p *Process) Renew(cpu time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cpu, p.output = max(0, p.cpu-cpu), 0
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
