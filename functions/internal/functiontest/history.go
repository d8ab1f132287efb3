package functiontest

import (
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

// AddResults settles n matches without playing them. The bots take turns to win.
func (a *Arena) AddResults(n int, botIDs ...string) {
	for i := range n {
		a.AddResult(botIDs, func(m *standing.Match) { m.Seats[i%len(botIDs)].Place = 1 })
	}
}

// AddResult settles one match without playing it, and returns its id. Every seat has place 2 until edit changes the record.
func (a *Arena) AddResult(botIDs []string, edit func(*standing.Match)) string {
	open := &store.OpenMatch{ID: store.NewID("m_", 8), State: store.Running, BotIDs: botIDs, CreatedAt: a.Now()}
	a.Must(a.Store.AddChallenge(a.Context(), open))
	a.Must(a.Public.Put(a.Context(), published.ReplayKey(open.ID), []byte("invented")))
	a.Must(a.Store.Settle(a.Context(), open, func(bots []*store.Totals) *standing.Match {
		m := &standing.Match{ID: open.ID, Game: "grid", CompletedAt: a.Now(), ReplayBytes: 1000}
		var standings []*standing.Standing
		for _, bot := range bots {
			m.Seats = append(m.Seats, standing.Seat{BotID: bot.ID, Name: bot.Name, House: bot.Kind == store.House, Place: 2, Calls: standing.Calls{Answered: 500}})
			standings = append(standings, bot.Standing())
		}
		edit(m)
		standing.Apply(m, standings)
		for seat, bot := range bots {
			bot.SetStanding(standings[seat])
		}
		return m
	}))
	return open.ID
}

// PadHistory adds n copies of the last match to the history, without publishing them.
func (a *Arena) PadHistory(n int) {
	_, err := a.DB.Batch(a.Context(), database.SQL(`WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < ?)
		INSERT INTO matches SELECT NULL, 'm_' || lower(hex(randomblob(8))), game, number + n, completed_at, interest, replay_bytes, record, telling, notes
		FROM (SELECT * FROM matches ORDER BY seq DESC LIMIT 1), copies`, n))
	a.Must(err)
}
