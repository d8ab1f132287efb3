package play_test

import (
	"context"
	"net/http"
	"slices"
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/botserver"
)

// forgetRecorder is a house bot that records which matches it is told to forget.
type forgetRecorder struct {
	functiontest.Idle
	forgotten *[]string
}

func (f forgetRecorder) Forget(matchID string) { *f.forgotten = append(*f.forgotten, matchID) }

func TestAHouseBotRemembersAMatchUntilItsLastChunk(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	var forgotten []string
	a.House[0].Strategy = forgetRecorder{forgotten: &forgotten}
	ref := a.StartMatch()
	for !ref.Finished {
		a.Equal(len(forgotten), 0)
		ref = a.Step("play", ref)
	}
	a.Equal(ref.Chunk, 3)
	a.Equal(forgotten, []string{ref.MatchID})
}

func TestAStopSavesTheTurnsPlayedAndCountsNoFailure(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	bot := a.Register("mine")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var paths []string
	bot.Handler = func(out http.ResponseWriter, r *http.Request) {
		paths = append(paths, r.URL.Path)
		if len(paths) == 50 {
			stop()
			return
		}
		botserver.Handler(functiontest.Idle{}, bot.Secret).ServeHTTP(out, r)
	}
	a.ChunkTurns = 300
	a.RunMatchIgnoringErrors(ctx)
	a.Equal([]int{a.OpenMatches()[0].Chunks, a.OpenMatches()[0].Failures}, []int{1, 0})
	a.Must(a.Store.Restarted(t.Context(), a.Now()))
	id := a.PlayRound()[0].MatchID
	a.CheckSettled(id)
	// There is a warm-up at the start and after the pause, but none between chunks. One turn is requested twice.
	a.Equal([]any{len(paths), paths[0], paths[50], slices.Contains(paths[51:], "/health")}, []any{503, "/health", "/health", false})
	a.Equal(a.Call("GET /api/status/mine", bot.Secret, nil).Expect(200)["recent_failures"], []any{})
}

func TestABotThatMovedToAnUnverifiedURLIsNotCalledThere(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	bot := a.Register("mover")
	unverified := a.ServeBot("unverified")
	a.Run("matchmake")
	a.Call("POST /api/update", bot.Secret, map[string]any{"bot_id": bot.ID, "endpoint_url": unverified.URL}).ExpectVerdict(200, "pending", "status")
	probes := unverified.Calls.Load()
	a.Run("healthcheck")
	a.PlayRound()
	a.Equal([]any{unverified.Calls.Load(), a.Bot(bot.ID).CrashStreak}, []any{probes, 1})
}
