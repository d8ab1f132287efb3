package register_test

import (
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/standing"
)

// arenaWithMatch returns a user's bot and the id of a match that it has played.
func arenaWithMatch(t *testing.T, edit func(*standing.Match)) (*functiontest.Arena, *functiontest.BotServer, string) {
	a := functiontest.New(t, "house")
	bot := a.Register("mine")
	id := a.AddResult([]string{bot.ID, a.Bot("house").ID}, edit)
	return a, bot, id
}

func unchanged(*standing.Match) {}

func askCommentary(a *functiontest.Arena, from *functiontest.BotServer, matchID string) functiontest.Reply {
	a.Helper()
	return a.Call("POST /api/enrich", from.Secret, obj{"bot_id": from.ID, "match_id": matchID})
}

func TestABotMayAskForFiveCommentariesADay(t *testing.T) {
	t.Parallel()
	a, bot, id := arenaWithMatch(t, unchanged)
	for range 5 {
		askCommentary(a, bot, id).Expect(202)
	}
	askCommentary(a, bot, id).ExpectError(429, "rate_limited", nil)
}

func TestCommentaryOnAnotherBotsMatchIsRefused(t *testing.T) {
	t.Parallel()
	a, _, id := arenaWithMatch(t, unchanged)
	askCommentary(a, a.Register("other"), id).ExpectError(403, "not_your_match", "match_id")
}

func TestCommentaryOnAnUnknownMatchIsRefused(t *testing.T) {
	t.Parallel()
	a, bot, _ := arenaWithMatch(t, unchanged)
	askCommentary(a, bot, "m_0").ExpectError(404, "not_found", "match_id")
}

func TestCommentaryOnAPrunedReplayIsRefused(t *testing.T) {
	t.Parallel()
	a, bot, id := arenaWithMatch(t, func(m *standing.Match) { m.ReplayBytes = 0 })
	askCommentary(a, bot, id).ExpectError(409, "no_replay", "match_id")
}
