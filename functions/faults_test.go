package functions_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/workflow"
)

func TestEachStepCanRunTwiceConcurrentlyAndAgainLater(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	a.DailyMatches = 10
	functiontest.RunTwiceConcurrently(func() { a.Run("matchmake") })
	refs := a.TakeStarted()
	a.Equal(len(refs), 1)

	for ref := refs[0]; !ref.Finished; refs = append(refs, ref) {
		results := make(chan workflow.Ref, 2)
		functiontest.RunTwiceConcurrently(func() { results <- a.Step("play", ref) })
		again := a.Step("play", ref)
		next, duplicate := <-results, <-results
		a.Equal([]any{duplicate.Chunk, again.Chunk, again.Finished}, []any{next.Chunk, next.Chunk, next.Finished})
		ref = next
	}
	finished := refs[len(refs)-1]
	// A step that runs late continues from all the chunks that were written in the meantime.
	a.Equal(a.Step("play", refs[0]).Chunk, finished.Chunk)
	functiontest.RunTwiceConcurrently(func() {
		lambda := *a.Env
		lambda.Store = store.New(a.DB)
		_, err := functions.Named("settle").Step(t.Context(), &lambda, finished)
		a.Must(err)
	})
	functiontest.RunTwiceConcurrently(func() { a.Run("index", "reap", "healthcheck") })

	for _, ref := range refs {
		a.Equal(a.Step("play", ref).Dropped, true)
	}
	a.Step("settle", finished)
	finished.Error = []byte(`{"Error":"States.Timeout"}`)
	a.Step("settle", finished)
	a.CheckSettled(finished.MatchID)
}

func TestAStalledAttemptThatResumesAfterAnotherHasFinishedIsDropped(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	first := a.Step("play", a.StartMatch())
	a.OnWrite = func(_ string, write func() error) error {
		a.OnWrite = nil
		a.Advance(14 * time.Minute)
		a.Run("reap")
		a.Equal(len(a.PlayRound()), 0)
		a.Advance(time.Minute)
		a.Run("reap")
		a.Equal(a.PlayRound(), []workflow.Ref{{MatchID: first.MatchID, Attempt: 2, Chunk: 1}})
		return write()
	}
	a.Equal(a.Step("play", first).Dropped, true)
	a.CheckSettled(first.MatchID)
}

func TestAMatchIsSettledOnceWhicheverWriteFails(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: plays a match for each write and each kind of failure")
	}
	t.Parallel()
	var writes atomic.Int64
	a := functiontest.NewForOneMatch(t)
	a.OnWrite = func(_ string, write func() error) error {
		writes.Add(1)
		return write()
	}
	a.RunMatchIgnoringErrors(t.Context())
	if writes.Load() < 18 {
		t.Fatalf("only %d writes", writes.Load())
	}
	for failing := range writes.Load() {
		for _, mode := range []string{"is refused", "takes effect but times out", "takes effect and the process dies"} {
			t.Run(fmt.Sprint("write ", failing, " ", mode), func(t *testing.T) {
				t.Parallel()
				a := functiontest.NewForOneMatch(t)
				ctx, die := context.WithCancel(t.Context())
				defer die()
				var seen atomic.Int64
				a.OnWrite = func(_ string, write func() error) error {
					if ctx.Err() != nil {
						return ctx.Err()
					}
					number := seen.Add(1) - 1
					if number != failing {
						return write()
					}
					if mode != "is refused" {
						_ = write()
					}
					if strings.HasSuffix(mode, "dies") {
						die()
					}
					return errors.New("injected")
				}
				a.RunMatchIgnoringErrors(ctx)
				a.OnWrite = nil
				a.Advance(16 * time.Minute)
				a.Run("reap")
				a.PlayRound()
				matches, err := a.Store.LatestMatches(t.Context(), 1)
				a.Must(err)
				a.Equal(len(matches), 1)
				a.CheckSettled(matches[0].ID)
			})
		}
	}
}

func TestAMatchThatKeepsFailingIsSetAside(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	id := a.StartMatch().MatchID
	for range 10 {
		a.Must(a.Store.Restarted(t.Context(), a.Now()))
		a.StartMatch()
	}
	a.Must(a.Store.Restarted(t.Context(), a.Now()))
	a.Must(a.Private.Put(t.Context(), "checkpoints/"+id+".0.json.gz", []byte("damaged")))
	for range a.MaxFailures {
		a.Equal(len(a.PlayRound()), 1)
	}
	m := a.OpenMatches()[0]
	a.Equal([]any{m.State, strings.Contains(m.LastError, "damaged"), len(a.PlayRound())}, []any{store.Aside, true, 0})

	a.DailyMatches = 100
	next := a.PlayRound()[0].MatchID
	a.Advance(31 * 24 * time.Hour)
	a.CheckSettled(next)
}
