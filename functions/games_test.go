package functions_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/maplib"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
)

// fixedReply is a strategy that always gives the same reply.
type fixedReply string

func (f fixedReply) Turn(dst []byte, _ string, _ []byte) ([]byte, error) {
	return append(dst, f...), nil
}

func seedHouse(a *functiontest.Arena, names ...string) {
	for _, name := range names {
		bot, _ := roster.New().Find(name)
		a.House = append(a.House, bot)
	}
	a.Must(a.SeedHouse(a.Context(), arena.InProcess))
}

// verifiedMatches returns a game's listed matches. It checks that each replay verifies and contains no URL.
func verifiedMatches(a *functiontest.Arena, game string) []published.Match {
	a.Helper()
	matches := functiontest.ReadFile[published.MatchList](a, "data/"+game+"/matches/index.json").Matches
	for _, m := range matches {
		compressed, err := a.Public.Get(a.Context(), published.ReplayKey(m.MatchID))
		a.Must(err)
		text, err := gz.Unpack(compressed)
		a.Must(err)
		r, err := replay.Parse(text)
		a.Must(err)
		a.Must(r.Verify())
		a.Equal([]any{r.Game, strings.Contains(string(text), ".example")}, []any{game, false})
	}
	return matches
}

func joinSigned(a *functiontest.Arena, name, game string, answer fixedReply) {
	bot := a.ServeBot(name)
	bot.Handler = botserver.Handler(answer, bot.Secret).ServeHTTP
	registered := a.Call("POST /api/register", "", obj{"name": name, "endpoint_url": bot.URL, "owner": "Ada", "secret": bot.Secret, "game": game}).Expect(201)
	a.Equal(registered["problems"], []any{})
}

func TestCubeIsPlayedWithUnsignedCallsToTheExactURL(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	seedHouse(a, "drifter")
	a.ChunkTurns = 97
	bot := a.RegisterUnsigned("plain")
	bot.Verify().ExpectVerdict(200, "active")
	bot.Token = ""
	a.PlayRound()
	a.Run("healthcheck")
	a.Equal(len(verifiedMatches(a, "cube")), 1)
	a.Equal(len(functiontest.ReadFile[published.Leaderboard](a, "data/cube/leaderboard.json").Entries), 2)
	a.Equal(a.Bot("plain").HealthFailures, 0)
	a.Equal(functiontest.ReadFile[published.Leaderboard](a, "data/leaderboard.json").Entries, []any{})
}

func TestLifeIsPlayedInChunks(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	a.ChunkTurns = 77
	joinSigned(a, "block", "life", `{"cells":[[0,0],[0,1],[1,0],[1,1]]}`)
	joinSigned(a, "blinker", "life", `{"cells":[[9,9],[9,10],[9,11]]}`)
	a.PlayRound()
	m, board := verifiedMatches(a, "life")[0], functiontest.ReadFile[published.Leaderboard](a, "data/life/leaderboard.json")
	a.Equal([]any{m.Rated, m.Turns, board.Entries[0].Name}, []any{true, 398, m.Participants[*m.Winner].Name})
}

func TestChaseRanksByMeanScoreOverTheMapSet(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	seedHouse(a, "rabbit")
	a.ChunkTurns = 150
	a.HouseGap = 0
	// It answers only tick 1, so it crashes in every game. That must not affect any other bot.
	joinSigned(a, "stuck", "chase", `{"type":"COMMAND","tick":1,"actions":[]}`)
	ids := maplib.IDs("chase", 1)
	for range len(ids) + 1 {
		a.PlayRound()
		a.Advance(31 * time.Minute)
		a.Run("healthcheck")
	}
	scores := map[string]map[string]float64{"rabbit": {}, "stuck": {}}
	for _, m := range verifiedMatches(a, "chase") {
		a.Equal(m.Rated, true)
		scores[m.Participants[0].Name][m.MapID] = float64(m.Participants[0].Score)
	}
	entries := functiontest.ReadFile[published.Leaderboard](a, "data/chase/leaderboard.json").Entries
	for _, entry := range entries {
		total := 0.0
		for _, id := range ids {
			total += scores[entry.Name][id]
		}
		a.Equal([]any{entry.MapScores, len(entry.MapScores), entry.Games, entry.Wins}, []any{scores[entry.Name], 6, 7, 0})
		a.Equal(fmt.Sprintf("%.2f %.2f", *entry.MeanScore, entry.Rating.Rating), fmt.Sprintf("%.2f %.2[1]f", total/6))
	}
	a.Equal([]any{len(entries), *entries[0].MeanScore > *entries[1].MeanScore}, []any{2, true})
	a.Equal(functiontest.ReadFile[obj](a, "maps/warren.json")["id"], "warren")
}
