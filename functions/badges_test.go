package functions_test

import (
	"fmt"
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

func TestAnEvolvedBotIsMarkedWhereverItIsNamed(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	evolved, plain := a.Register("evolved").ID, a.Register("plain").ID
	_, err := a.DB.Batch(t.Context(),
		database.SQL("UPDATE bots SET kind = ? WHERE id = ?", store.Evolved, evolved),
		database.SQL("UPDATE bots SET status = ? WHERE kind = ?", store.Suspended, store.House))
	a.Must(err)
	id := a.PlayRound()[0].MatchID
	// That match is not rated, because no evolver serves the bot. A rivalry needs ten rated matches.
	for range 10 {
		a.AddResult([]string{evolved, plain}, func(m *standing.Match) {
			m.Seats[0].Place = 1
			m.Seats[0].Evolved = true
		})
	}
	a.Run("index")

	marks := map[string]int{}
	count := func(name string, evolved bool) { marks[fmt.Sprint(name, " ", evolved)]++ }
	for _, player := range a.Replay(id).Players {
		count(player.Name, player.Evolved)
	}
	for _, seat := range a.PublishedMatch(id).Participants {
		count(seat.Name, seat.Evolved)
	}
	for _, botID := range []string{evolved, plain} {
		opponent := a.Profile(botID).Opponents[0]
		count(opponent.Name, opponent.Evolved)
	}
	rivalry := functiontest.ReadFile[published.Rivalries](a, published.RivalriesKey).Rivalries[0]
	count(rivalry.A.Name, rivalry.A.Evolved)
	count(rivalry.B.Name, rivalry.B.Evolved)
	a.Equal(marks, obj{"evolved true": 4, "plain false": 4})
	a.CheckRatings()
}
