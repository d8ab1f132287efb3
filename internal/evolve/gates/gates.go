// Package gates holds the checks, called gates, that a candidate must pass before it may play.
//
// The compile gate builds it. The protocol gate checks its answers, as `acb check` does. The smoke gate plays
// 50 turns against the house bot random, in which it must not fail and must move. Each result has a reason that is safe to publish.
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

// Check runs the gates on a strategy file, and stops at the first that it fails. The returned program is
// nil unless it passed them all. An error is never caused by the candidate.
func Check(ctx context.Context, b *builder.Builder, language, source string) (*builder.Program, []published.Gate, error) {
	game, err := games.Lookup("grid")
	if err != nil {
		return nil, nil, err
	}
	program, err := b.Build(ctx, language, source)
	if compileErr, ok := errors.AsType[*builder.CompileError](err); ok {
		return nil, []published.Gate{{Name: Compile, Reason: "It does not compile:\n" + compileErr.Output}}, nil
	} else if err != nil {
		return nil, nil, err
	}
	results := []published.Gate{{Name: Compile, Passed: true, Reason: "It compiles."}}
	for _, gate := range []func(context.Context, engine.Game, *builder.Program) (published.Gate, error){protocol, smoke} {
		result, err := gate(ctx, game, program)
		if ctx.Err() != nil {
			err = ctx.Err() // An interrupted turn says nothing about the candidate.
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

// protocol runs the checks of `acb check`, and stops at the first turn that fails.
func protocol(ctx context.Context, game engine.Game, program *builder.Program) (published.Gate, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	recorder := &failureRecorder{cancel: cancel}
	bot := botarg.Bot{Custom: func(dialect engine.Dialect) botcall.Bot {
		if dialect != "" {
			return unreachableBot{}
		}
		return recorder.watch(program)
	}}
	report, err := checkup.Run(ctx, game, bot, game.Info().Timeout)
	if recorder.reason != "" || recorder.err != nil {
		return published.Gate{Name: Protocol, Reason: recorder.reason}, recorder.err
	}
	if err != nil || report.OK {
		return published.Gate{Name: Protocol, Passed: true, Reason: "It passes the protocol check."}, err
	}
	var problems []string
	for _, problem := range report.Faults {
		problems = append(problems, fmt.Sprintf("%s. %s", problem.Problem, problem.Fix))
	}
	return published.Gate{Name: Protocol, Reason: program.Sanitize(strings.Join(problems, "\n"))}, nil
}

// unreachableBot is used when the check tries other dialects. The kits speak only the flat one.
type unreachableBot struct{}

func (unreachableBot) WarmUp(context.Context) {}
func (unreachableBot) Close()                 {}
func (unreachableBot) Turn(context.Context, botcall.Call) botcall.Answer {
	return botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Unreachable}}
}
