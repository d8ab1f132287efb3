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

// Bot is a jailed process that plays any number of matches, one call at a time. One that dies
// loses that turn, and is started again for the next. Close ends it.
func (p *Program) Bot() botcall.Bot { return p.Session() }

// Session is Bot, with the means to ask why a turn failed.
func (p *Program) Session() *Session { return &Session{program: p} }

// Session is a botcall.Bot.
type Session struct {
	program *Program
	// line, process and release are nil while it is closed. The last two are also if it could not start.
	line    *botcall.Exec
	process *jail.Process
	release func()
	// late is set after a timeout. A second one in a row ends the process.
	late bool

	// log is what it wrote during the last turn, and exit is how it ended.
	log       transcript
	exit      error
	unstarted error
}

// WarmUp starts the process.
func (s *Session) WarmUp(ctx context.Context) {
	if s.line != nil {
		return
	}
	s.log.reset()
	s.exit, s.unstarted, s.late = nil, nil, false
	s.line = &botcall.Exec{Start: func(stdin, stdout *os.File) (botcall.Process, error) {
		if s.unstarted = s.start(ctx, stdin, stdout); s.unstarted != nil {
			return nil, s.unstarted
		}
		return s.process, nil
	}}
	s.line.WarmUp(ctx)
}

func (s *Session) start(ctx context.Context, stdin, stdout *os.File) error {
	r := s.program.recipe
	from, release, err := s.program.hold(ctx, r)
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

// Turn gives back the CPU time that a turn may fairly take, so that only work between turns uses the allowance up.
func (s *Session) Turn(ctx context.Context, call botcall.Call) botcall.Answer {
	const cores, slack = 2, 10 * time.Millisecond
	s.WarmUp(ctx)
	answer := s.line.Turn(ctx, call)
	failed := func(kind string) bool { return answer.Failure != nil && answer.Failure.Kind == kind }
	stuck := s.late && failed(botcall.Timeout)
	s.late = failed(botcall.Timeout)
	switch {
	case stuck || failed(botcall.Unreachable) || s.process == nil:
		s.Close()
		answer.Failure.Cause = cmp.Or(breach(s.exit, s.log.String(), botLimits), answer.Failure.Cause)
		return answer
	case string(answer.Body) == "{}": // This is how a kit says that it has logged an error.
		answer.Body, answer.Failure = nil, &botcall.Failure{Kind: botcall.Status, Detail: "the strategy raised an error"}
	case answer.Failure == nil && len(answer.Body) > 0 && answer.Body[0] == '{':
		s.log.reset()
	}
	s.process.Renew(cores*answer.Took + slack)
	return answer
}

// Close ends the process and its children.
func (s *Session) Close() {
	if s.line != nil {
		s.line.Close()
	}
	if s.process != nil {
		s.exit = s.process.Wait()
		s.release()
	}
	s.line, s.process, s.release = nil, nil, nil
}

// Autopsy is what is known of a turn that failed. It is fit to publish.
type Autopsy struct {
	// Limit names the jail's limit that the bot met, if any.
	Limit string
	// Log is an excerpt of what it wrote during the turn, which has its error's trace.
	Log string
}

// Examine closes the session, and explains its last turn. An error means that the fault was this machine's.
func (s *Session) Examine() (Autopsy, error) {
	s.Close()
	if s.unstarted != nil {
		return Autopsy{}, s.unstarted
	}
	log := s.log.String()
	return Autopsy{breach(s.exit, log, botLimits), s.program.Tidy(log)}, nil
}
