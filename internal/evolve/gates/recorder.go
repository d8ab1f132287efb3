package gates

import (
	"context"
	"fmt"

	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
)

// failureRecorder records why a program first failed a turn, and then cancels the gate's context.
type failureRecorder struct {
	cancel context.CancelFunc
	reason string
	// err is set if this machine, not the program, caused the failure.
	err error
}

func (r *failureRecorder) watch(program *builder.Program) botcall.Bot {
	return watched{program.Session(), r}
}

type watched struct {
	*builder.Session
	recorder *failureRecorder
}

func (b watched) WarmUp(ctx context.Context) {
	if ctx.Err() == nil {
		b.Session.WarmUp(ctx)
	}
}

func (b watched) Turn(ctx context.Context, call botcall.Call) botcall.Answer {
	if ctx.Err() != nil {
		return unreachableBot{}.Turn(ctx, call)
	}
	answer := b.Session.Turn(ctx, call)
	if answer.Failure != nil {
		var report builder.CrashReport
		report, b.recorder.err = b.Examine()
		b.recorder.reason = explain(call, answer.Failure, report)
		b.recorder.cancel()
	}
	return answer
}

func explain(call botcall.Call, failure *botcall.Failure, report builder.CrashReport) string {
	var what string
	switch {
	case report.Limit != "":
		what = report.Limit + "."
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
	if report.Log != "" {
		reason += " Its log:\n" + report.Log
	}
	return reason
}
