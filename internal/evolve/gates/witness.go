package gates

import (
	"context"
	"fmt"

	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
)

// witness notes why a program first failed a turn, and then ends the test.
type witness struct {
	leave  context.CancelFunc
	reason string
	// err is set if the fault was this machine's.
	err error
}

func (w *witness) watch(program *builder.Program) botcall.Bot { return watched{program.Session(), w} }

type watched struct {
	*builder.Session
	witness *witness
}

func (b watched) WarmUp(ctx context.Context) {
	if ctx.Err() == nil {
		b.Session.WarmUp(ctx)
	}
}

func (b watched) Turn(ctx context.Context, call botcall.Call) botcall.Answer {
	if ctx.Err() != nil {
		return deaf{}.Turn(ctx, call)
	}
	answer := b.Session.Turn(ctx, call)
	if answer.Failure != nil {
		var autopsy builder.Autopsy
		autopsy, b.witness.err = b.Examine()
		b.witness.reason = explain(call, answer.Failure, autopsy)
		b.witness.leave()
	}
	return answer
}

func explain(call botcall.Call, failure *botcall.Failure, autopsy builder.Autopsy) string {
	var what string
	switch {
	case autopsy.Limit != "":
		what = autopsy.Limit + "."
	case failure.Kind == botcall.Timeout:
		what = fmt.Sprintf("it gave no answer within %s. Look for a loop that never ends, and do less in a turn.", call.Timeout)
	case failure.Kind == botcall.Unreachable:
		what = fmt.Sprintf("it crashed (%s).", failure.Cause)
	case failure.Kind == botcall.Status:
		what = "it crashed, as the strategy raised an error."
	default:
		what = failure.Detail + "."
	}
	reason := fmt.Sprintf("On turn %d %s", call.Turn, what)
	if autopsy.Log != "" {
		reason += " Its log:\n" + autopsy.Log
	}
	return reason
}
