package settle_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/workflow"
)

type obj = map[string]any

// playToEnd starts one match and plays it, without settling it.
func playToEnd(a *functiontest.Arena) workflow.Ref {
	ref := a.StartMatch()
	for !ref.Finished {
		ref = a.Step("play", ref)
	}
	return ref
}

func TestAMatchThatIsSettledTwiceCountsOnce(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	ref := playToEnd(a)
	a.Step("settle", ref)
	a.Step("settle", ref)
	a.Equal([]int{a.Bot("one").Published().Games, a.Bot("two").Published().Games}, []int{1, 1})
	checkpoints, err := a.Private.List(t.Context(), "")
	a.Must(err)
	a.Equal(checkpoints, nil)
	a.CheckSettled(ref.MatchID)
}

func TestNoResultIsStoredUntilTheReplayIs(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	ref := playToEnd(a)
	injected := errors.New("injected")
	a.OnWrite = func(what string, write func() error) error {
		if strings.HasPrefix(what, "put replays/") {
			return injected
		}
		return write()
	}
	_, err := functions.Named("settle").Step(t.Context(), a.Env, ref)
	a.Equal([]any{errors.Is(err, injected), len(a.OpenMatches()), a.Bot("one").Published().Games}, []any{true, 1, 0})
}

func TestADroppedAttemptChangesNothing(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	ref := a.StartMatch()
	before := a.OpenMatches()
	ref.Dropped = true
	a.Step("settle", ref)
	a.Equal(a.OpenMatches(), before)
}

func TestAFailedAttemptIsRequeuedWithItsReason(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ caught, want string }{
		"a plain string":         {`"play: no turn was played"`, "play: no turn was played"},
		"a Lambda's error":       {`{"Error":"wrapError","Cause":"{\"errorMessage\":\"out of memory\"}"}`, "out of memory"},
		"a Step Functions error": {`{"Error":"States.Timeout"}`, `{"Error":"States.Timeout"}`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := functiontest.NewForOneMatch(t)
			ref := a.StartMatch()
			ref.Error = []byte(c.caught)
			a.Equal(a.Step("settle", ref).Dropped, true)
			m := a.OpenMatches()[0]
			a.Equal([]any{m.State, m.Failures, m.LastError}, []any{store.Queued, 1, c.want})
		})
	}
}
