package functions_test

import (
	"fmt"
	"testing"

	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

func TestAnEvolvedBotIsMarkedWhereverItIsNamed(t *testing.T) {
	t.Parallel()
	w := oneMatchWorld(t)
	bred, plain := w.join("bred").id, w.join("plain").id
	_, err := w.db.Batch(t.Context(),
		database.SQL("UPDATE bots SET kind = ? WHERE id = ?", store.Evolved, bred),
		database.SQL("UPDATE bots SET status = ? WHERE kind = ?", store.Suspended, store.House))
	w.must(err)
	id := w.round()[0].MatchID
	// That match is not rated, as no evolver answers for the bot. A rivalry takes ten that are.
	for range 10 {
		w.inventMatch([]string{bred, plain}, func(m *standing.Match) { m.Seats[0].Place, m.Seats[0].Evolved = 1, true })
	}
	w.run("index")

	marks := map[string]int{}
	see := func(name string, evolved bool) { marks[fmt.Sprint(name, " ", evolved)]++ }
	for _, player := range w.replay(id).Players {
		see(player.Name, player.Evolved)
	}
	for _, seat := range readFile[published.Match](w, published.MatchKey(id)).Participants {
		see(seat.Name, seat.Evolved)
	}
	for _, botID := range []string{bred, plain} {
		opponent := readFile[published.Profile](w, published.ProfileKey(botID)).Opponents[0]
		see(opponent.Name, opponent.Evolved)
	}
	rivalry := readFile[published.Rivalries](w, published.RivalriesKey).Rivalries[0]
	see(rivalry.A.Name, rivalry.A.Evolved)
	see(rivalry.B.Name, rivalry.B.Evolved)
	w.equal(marks, obj{"bred true": 4, "plain false": 4})
	w.ratingsRecompute()
}
