package settle_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/standing"
)

// crashInMatches registers a bot that fails every turn, and plays n matches. It returns the last match's id.
func crashInMatches(t *testing.T, n int) (a *functiontest.Arena, bot *functiontest.BotServer, lastMatch string) {
	a = functiontest.New(t, "house")
	bot = a.Register("broken")
	bot.Handler = functiontest.FailTurns
	for range n {
		lastMatch = a.PlayRound()[0].MatchID
	}
	return a, bot, lastMatch
}

func TestThreeCrashesInARowPauseABotForHalfAnHour(t *testing.T) {
	t.Parallel()
	a, bot, _ := crashInMatches(t, 3)
	a.Equal(a.Call("GET /api/status/"+bot.ID, bot.Secret, nil).Expect(200)["paused_until"], a.Now().Add(30*time.Minute))
	a.Advance(29 * time.Minute)
	a.Equal(len(a.PlayRound()), 0)
	a.Advance(time.Minute)
	a.Equal(len(a.PlayRound()), 1)
}

func TestAMatchWithoutACrashResetsTheCrashStreak(t *testing.T) {
	t.Parallel()
	a, bot, _ := crashInMatches(t, 1)
	a.Equal(a.Bot(bot.ID).CrashStreak, 1)
	bot.Handler = nil
	a.PlayRound()
	a.Equal(a.Bot(bot.ID).CrashStreak, 0)
}

func TestACrashInAChallengeDoesNotCountTowardAPause(t *testing.T) {
	t.Parallel()
	a, bot, _ := crashInMatches(t, 0)
	id := a.Call("POST /api/challenge", bot.Secret, obj{"bot_id": bot.ID, "opponents": []string{"house"}}).Expect(202)["match_id"].(string)
	a.PlayRound()
	a.Equal([]any{a.PublishedMatch(id).UnratedBecause, a.Bot(bot.ID).CrashStreak}, []any{standing.Challenge, 0})
}

func TestFailuresAreShownInFullToTheOwnerAndOnlyCountedInPublic(t *testing.T) {
	t.Parallel()
	a, bot, last := crashInMatches(t, 3)
	failures := a.Call("GET /api/status/"+bot.ID, bot.Secret, nil).Expect(200)["recent_failures"].([]any)
	a.Equal(len(failures), 30)
	a.Equal(failures[0], obj{
		"match_id": last, "turn": 9, "at": a.Now(), "kind": "status", "detail": "status 500", "status": 500, "body": "Traceback: private words\n",
	})
	a.Equal(a.Profile(bot.ID).Failures, obj{"status": 30})
	public := fmt.Sprint(a.PublicFiles.Snapshot("data/"), a.Replay(last).Calls, a.Call("GET /api/status/"+bot.ID, "", nil).Body)
	if strings.Contains(public, "private words") {
		t.Error("a reply's body was published")
	}
}

func TestAMatchInWhichEveryBotCrashesIsNotRatedAndPausesNoBot(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	a.Register("one").Handler = functiontest.FailTurns
	a.Register("two").Handler = functiontest.FailTurns
	for range 4 {
		played := a.PublishedMatch(a.PlayRound()[0].MatchID)
		a.Equal([]any{played.Rated, played.UnratedBecause, a.Bot("one").Summary.Rating.Phi}, []any{false, "all_crashed", 350})
	}
}
