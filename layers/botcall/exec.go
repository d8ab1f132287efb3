package botcall

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"time"
)

// Exec is a bot in a child process: a request a line on its input, a reply a line on its output.
type Exec struct {
	// Command is for the system's shell.
	Command string
	Stderr  io.Writer
	// Start, if set, starts the process in place of those two.
	Start func(stdin, stdout *os.File) (Process, error)

	child *child
	// owed counts the replies that came too late to be wanted, and are still to be skipped.
	owed int
	// timeouts counts those in a row.
	timeouts int
	// babbled is set after a line that was no reply: the real one may be on its way.
	babbled bool
	warm    bool
}

// Process is one that Exec.Start has started. Kill ends its children too.
type Process interface {
	Wait() error
	Kill()
}

// WarmUp starts the process. Its first turn is off the clock until it reads its input.
func (e *Exec) WarmUp(context.Context) {
	if e.child != nil {
		return
	}
	start := e.Start
	if start == nil {
		start = e.startShell
	}
	e.child, e.owed, e.timeouts, e.babbled = startChild(start), 0, 0, false
}

// Close ends the process and its children.
func (e *Exec) Close() {
	if e.child != nil {
		e.child.stop()
		e.child = nil
	}
}

// Turn writes one line and waits for one.
func (e *Exec) Turn(ctx context.Context, call Call) Answer {
	// Lines carry no turn number. After two timeouts in a row, only a new process is surely in step.
	if e.timeouts >= 2 {
		e.Close()
	}
	e.WarmUp(ctx)
	e.skipStrayLines()
	e.child.send(call.Body)
	if !e.warm {
		e.child.awaitReading(ctx)
		e.warm = true
	}
	e.child.releaseInput()

	started := time.Now()
	body, failure := e.awaitReply(ctx, call.Timeout)
	return Answer{Body: body, Failure: failure, Took: time.Since(started)}
}

func (e *Exec) skipStrayLines() {
	const patience, mostLines = 50 * time.Millisecond, 1000
	if !e.babbled {
		return
	}
	e.babbled = false
	timeUp := time.After(patience)
	for range mostLines {
		select {
		case <-e.child.lines:
		case <-timeUp:
			return
		}
	}
}

func (e *Exec) awaitReply(ctx context.Context, limit time.Duration) ([]byte, *Failure) {
	ctx, cancel := withTimeout(ctx, limit)
	defer cancel()
	for {
		select {
		case <-ctx.Done():
			e.owed++
			e.timeouts++
			return nil, timedOut(limit)
		case line, open := <-e.child.lines:
			switch {
			case !open:
				return nil, &Failure{Kind: Unreachable, Detail: "the process has ended", Cause: e.child.ending()}
			case e.owed > 0:
				e.owed--
			case len(line) > MaxReply:
				e.timeouts = 0
				return nil, tooLarge()
			default:
				e.timeouts, e.babbled = 0, line[0] != '{' && !json.Valid(line)
				return line, nil
			}
		}
	}
}
