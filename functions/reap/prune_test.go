package reap_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
)

// arenaWithOldMatches has 104 matches of one month, an hour apart, and one match 20 days later, in the next month.
// It also returns the 4 least interesting matches of the first month, which include its oldest.
func arenaWithOldMatches(t *testing.T) (a *functiontest.Arena, leastInteresting []string) {
	a = functiontest.NewForOneMatch(t)
	bots := []string{a.Bot("one").ID, a.Bot("two").ID}
	for i := range 104 {
		a.Advance(time.Hour)
		id := a.AddResult(bots, func(m *standing.Match) { m.Interest = min(i%30, 1) })
		if i%30 == 0 {
			leastInteresting = append(leastInteresting, id)
		}
	}
	a.Advance(20 * day)
	a.AddResult(bots, func(*standing.Match) {})
	return a, leastInteresting
}

func countReplays(a *functiontest.Arena) int { return len(a.PublicFiles.Snapshot("replays/")) }

func TestReplaysArePrunedAfterNinetyDaysExceptEachMonthsBestHundred(t *testing.T) {
	t.Parallel()
	a, _ := arenaWithOldMatches(t)
	for _, step := range []struct {
		wait    time.Duration
		replays int
	}{{65 * day, 105}, {36 * time.Hour, 104}, {100 * day, 101}} {
		a.Advance(step.wait)
		a.Run("reap")
		a.Equal(countReplays(a), step.replays)
	}
}

func TestPruningThatFailsHalfwayIsCompletedAndCountedOnce(t *testing.T) {
	t.Parallel()
	a, leastInteresting := arenaWithOldMatches(t)
	a.Advance(170 * day)
	a.OnWrite = func(what string, write func() error) error {
		if strings.Contains(what, leastInteresting[2]) {
			return errors.New("injected")
		}
		return write()
	}
	if err := functions.Named("reap").Run(t.Context(), a.Env); err == nil {
		t.Fatal("the failed delete was not reported")
	}
	a.OnWrite = nil
	functiontest.RunTwiceConcurrently(func() { a.Run("reap") })
	a.Run("index")
	storedBytes, _, err := a.Store.Usage(t.Context())
	a.Must(err)
	a.Equal([]any{countReplays(a), storedBytes}, []int{101, 101_000})
	for _, id := range leastInteresting {
		a.Equal(a.PublishedMatch(id).ReplayPruned, true)
	}
}

func TestTheHouseReplayLimitKeepsTheLatestAndThoseOfUsersBots(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	a.HouseReplays = 3
	mine := a.AddResult([]string{a.Bot("one").ID, a.Register("mine").ID}, func(*standing.Match) {})
	a.AddResult([]string{a.Bot("one").ID, a.Register("evolved").ID}, func(m *standing.Match) { m.Seats[1].Evolved = true })
	a.AddResults(8, a.Bot("one").ID, a.Bot("two").ID)
	a.Run("reap")
	kept := a.PublicFiles.Snapshot("replays/")
	a.Equal([]any{len(kept), kept[published.ReplayKey(mine)]}, []any{4, "invented"})
}
