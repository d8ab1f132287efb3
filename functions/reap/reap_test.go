package reap_test

import (
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/store"
)

type obj = map[string]any

const day = 24 * time.Hour

func TestAMatchIsRequeuedAfterFifteenMinutesWithoutProgress(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	a.StartMatch()
	a.Advance(14 * time.Minute)
	a.Run("reap")
	a.Equal(a.OpenMatches()[0].State, store.Running)
	a.Advance(time.Minute)
	a.Run("reap")
	m := a.OpenMatches()[0]
	a.Equal([]any{m.State, m.Failures, m.LastError}, []any{store.Queued, 1, "no progress for 15m0s"})
}

func TestAMatchThatWasSetAsideIsDroppedAfterThirtyDays(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	a.MaxFailures = 1
	ref := a.StartMatch()
	a.Must(a.FailAttempt(t.Context(), ref.MatchID, ref.Attempt, "injected"))
	a.Advance(29 * day)
	a.Run("reap")
	a.Equal(a.OpenMatches()[0].State, store.Aside)
	a.Advance(2 * day)
	a.Run("reap")
	a.Equal(len(a.OpenMatches()), 0)
}

func TestCheckpointsAreDeletedUnlessTheirMatchIsOpen(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	needed := "checkpoints/" + a.StartMatch().MatchID + ".0.json.gz"
	for _, key := range []string{needed, "checkpoints/m_0000000000000000.0.json.gz"} {
		a.Must(a.Private.Put(t.Context(), key, nil))
	}
	a.Run("reap")
	left, err := a.Private.List(t.Context(), "")
	a.Must(err)
	a.Equal(left, []string{needed})
}

func TestABotThatWasNeverVerifiedIsDroppedAfterAWeek(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	form := obj{"name": "never", "endpoint_url": "https://a.example", "owner": "Ada"}
	a.Call("POST /api/register", "", form).Expect(201)
	for _, status := range []int{409, 201} {
		a.Advance(4 * 24 * time.Hour)
		a.Run("reap")
		a.Call("POST /api/register", "", form).Expect(status)
	}
}

func TestAPendingBotThatWasActiveBeforeIsKept(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	bot := a.Register("mover")
	moved := obj{"bot_id": bot.ID, "endpoint_url": a.ServeBot("another").URL, "description": "moved"}
	a.Call("POST /api/update", bot.Secret, moved).ExpectVerdict(200, "pending", "status")
	a.Advance(8 * day)
	a.Run("reap")
	a.Equal(a.Bot(bot.ID).Description, "moved")
}
