package builder

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/aicodebattle/acb/internal/untrusted/jail"
	"github.com/aicodebattle/acb/layers/botcall"
)

// Bot returns a bot that runs the program in a jailed process. It plays any number of matches, one call at a time.
// If the process dies, the bot loses that turn and a new process starts for the next. Close ends the process.
func (p *Program) Bot() botcall.Bot { return p.Session() }

// Session is like Bot, but its result can also report why a turn failed.
func (p *Program) Session() *Session { return &Session{program: p} }

// Session is a botcall.Bot that runs a program in the jail.
type Session struct {
	program *Program
	// conn, process and release are nil while the session is closed. The last two are also nil if the process could not start.
	conn    *botcall.Exec
	process *jail.Process
	release func()
	// timedOut is set after a timeout. A second timeout in a row ends the process.
	timedOut bool

	// log is what the process wrote during the last turn, and exit is how it ended.
	log      logBuffer
	exit     error
	startErr error
}

// WarmUp starts the process.
func (s *Session) WarmUp(ctx context.Context) {
	if s.conn != nil {
		return
	}
	s.log.reset()
	s.exit, s.startErr, s.timedOut = nil, nil, false
	s.conn = &botcall.Exec{Start: func(stdin, stdout *os.File) (botcall.Process, error) {
		s.startErr = s.start(ctx, stdin, stdout)
		if s.startErr != nil {
			return nil, s.startErr
		}
		return s.process, nil
	}}
	s.conn.WarmUp(ctx)
}

func (s *Session) start(ctx context.Context, stdin, stdout *os.File) error {
	r := s.program.recipe
	from, release, err := s.program.acquire(ctx, r)
	if err != nil {
		return err
	}
	command := r.command(from, botLimits, r.run...)
	command.Stdin, command.Stdout, command.Stderr = stdin, stdout, &s.log
	s.process, err = s.program.builder.jail.Start(command)
	if err != nil {
		release()
		return fmt.Errorf("%w: %s", err, strings.TrimSpace(s.log.String()))
	}
	s.release = release
	return nil
}

// Turn plays one turn. It then gives back the CPU time that a turn of that length could have used,
// so that only work between turns reduces the CPU allowance.
func (s *Session) Turn(ctx context.Context, call botcall.Call) botcall.Answer {
	const cores, slack = 2, 10 * time.Millisecond
	s.WarmUp(ctx)
	answer := s.conn.Turn(ctx, call)
	failed := func(kind string) bool { return answer.Failure != nil && answer.Failure.Kind == kind }
	stuck := s.timedOut && failed(botcall.Timeout)
	s.timedOut = failed(botcall.Timeout)
	switch {
	case stuck || failed(botcall.Unreachable) || s.process == nil:
		s.Close()
		answer.Failure.Cause = cmp.Or(exceededLimit(s.exit, s.log.String(), botLimits), answer.Failure.Cause)
		return answer
	case string(answer.Body) == "{}": // A kit answers this after it has logged an error.
		answer.Body, answer.Failure = nil, &botcall.Failure{Kind: botcall.Status, Detail: "the strategy raised an error"}
	case answer.Failure == nil && len(answer.Body) > 0 && answer.Body[0] == '{':
		s.log.reset()
	}
	s.process.Renew(cores*answer.Took + slack)
	return answer
}

// Close ends the process and its children.
func (s *Session) Close() {
	if s.conn != nil {
		s.conn.Close()
	}
	if s.process != nil {
		s.exit = s.process.Wait()
		s.release()
	}
	s.conn, s.process, s.release = nil, nil, nil
}

// CrashReport is what is known about a turn that failed. It is safe to publish.
type CrashReport struct {
	// Limit names the jail's limit that the bot exceeded, if any.
	Limit string
	// Log is an excerpt of what the bot wrote during the turn. It contains the error's stack trace.
	Log string
}

// Examine closes the session and reports on its last turn. An error means that this machine, not the program, caused the failure.
func (s *Session) Examine() (CrashReport, error) {
	s.Close()
	if s.startErr != nil {
		return CrashReport{}, s.startErr
	}
	log := s.log.String()
	return CrashReport{exceededLimit(s.exit, log, botLimits), s.program.Sanitize(log)}, nil
}
