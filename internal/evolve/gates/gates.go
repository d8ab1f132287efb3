// Package gates holds the tests that a candidate must pass before it may play.
package gates

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/author/botarg"
	"github.com/aicodebattle/acb/internal/author/checkup"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/published"
)

// The gates, in order.
const (
	Compile  = "compile"
	Protocol = "protocol"
	Smoke    = "smoke"
)

// Check takes a strategy file through the gates, as far as the first that it fails. The program is
// nil unless it passed them all. An error is never the candidate's fault.
func Check(ctx context.Context, f *builder.Builder, language, source string) (*builder.Program, []published.Gate, error) {
	game, err := games.Lookup("grid")
	if err != nil {
		return nil, nil, err
	}
	program, err := f.Build(ctx, language, source)
	if refusal, ok := errors.AsType[*builder.CompileError](err); ok {
		return nil, []published.Gate{{Name: Compile, Reason: "It does not compile:\n" + refusal.Output}}, nil
	} else if err != nil {
		return nil, nil, err
	}
	results := []published.Gate{{Name: Compile, Passed: true, Reason: "It compiles."}}
	for _, gate := range []func(context.Context, engine.Game, *builder.Program) (published.Gate, error){protocol, smoke} {
		result, err := gate(ctx, game, program)
		if ctx.Err() != nil {
			err = ctx.Err() // A turn that was cut short says nothing of the candidate.
		}
		if err != nil {
			return nil, nil, err
		}
		results = append(results, result)
		if !result.Passed {
			program.Discard()
			return nil, results, nil
		}
	}
	return program, results, nil
}

// protocol is `acb check`, which it leaves at the first turn that fails.
func protocol(ctx context.Context, game engine.Game, program *builder.Program) (published.Gate, error) {
	ctx, leave := context.WithCancel(ctx)
	defer leave()
	w := &witness{leave: leave}
	bot := botarg.Bot{Custom: func(dialect engine.Dialect) botcall.Bot {
		if dialect != "" {
			return deaf{}
		}
		return w.watch(program)
	}}
	report, err := checkup.Run(ctx, game, bot, game.Info().Timeout)
	if w.reason != "" || w.err != nil {
		return published.Gate{Name: Protocol, Reason: w.reason}, w.err
	}
	if err != nil || report.OK {
		return published.Gate{Name: Protocol, Passed: true, Reason: "It passes the protocol check."}, err
	}
	var faults []string
	for _, fault := range report.Faults {
		faults = append(faults, fmt.Sprintf("%s. %s", fault.Problem, fault.Mend))
	}
	return published.Gate{Name: Protocol, Reason: program.Tidy(strings.Join(faults, "\n"))}, nil
}

// deaf stands in when the check guesses at other dialects: the kits speak only the flat one.
type deaf struct{}

func (deaf) WarmUp(context.Context) {}
func (deaf) Close()                 {}
func (deaf) Turn(context.Context, botcall.Call) botcall.Answer {
	return botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Unreachable}}
}
