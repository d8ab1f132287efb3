package functions_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/seating"
	"github.com/aicodebattle/acb/layers/standing"
)

// D1 bills the rows that a query looks at, not those that it returns.
func TestNoTimerScansTheHistory(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	a.HouseReplays = 1
	a.Register("mine")
	for range 2 {
		a.PlayRound()
		a.Run("healthcheck", "reap")
		a.Advance(100 * 24 * time.Hour)
	}
	scan, statements := regexp.MustCompile(`SCAN (matches|bot_totals|bot_versions)`), 0
	for text, statement := range a.DB.Seen.Range {
		results, err := a.DB.DB.Batch(t.Context(), database.Statement{SQL: "EXPLAIN QUERY PLAN " + text.(string), Args: statement.(database.Statement).Args})
		a.Must(err)
		// A scan that starts at the newest match is cheap, because it stops at its limit.
		if plan := fmt.Sprint(results[0].Rows); scan.MatchString(plan) && !strings.HasSuffix(text.(string), "FROM matches ORDER BY seq DESC LIMIT ?") {
			t.Errorf("%s\n%s", text, plan)
		}
		statements++
	}
	a.Equal(statements > 30, true)
}

// crowdedArena has the given numbers of bots and matches. Each bot is a copy of one that has played 50 matches against 32 opponents.
func crowdedArena(b *testing.B, bots, matches int) *functiontest.Arena {
	names := make([]string, 33)
	for i := range names {
		names[i] = fmt.Sprint("house-", i)
	}
	a := functiontest.NewAt(b, filepath.Join(b.TempDir(), "arena.db"), names...)
	model := a.Bot(names[0])
	for i := range 50 {
		a.AddResult([]string{model.ID, a.Bot(names[1+i%32]).ID}, func(m *standing.Match) { m.Seats[i%2].Place = 1 })
	}
	_, err := a.DB.Batch(b.Context(),
		database.SQL(`WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < ?)
			INSERT INTO bots SELECT printf('b_%08x', n), 'bot-' || n, owner, description, game, dialect, 'outside', status, ?, n, sealed_secret, verified,
			created_at, activated_at, healthy_at, 0, 0, 0, 0, json_set(summary, '$.rating.mu', 1000 + n * 7919 % 1000), 0 FROM bots, copies WHERE id = ?`,
			bots-len(names), seating.InProcess+model.Name, model.ID),
		database.SQL("INSERT INTO bot_totals SELECT id, periods, faults, details FROM bots, bot_totals WHERE kind = 'outside' AND bot_id = ?", model.ID))
	a.Must(err)
	a.PadHistory(matches - 50)
	a.Run("index")
	return a
}

// BenchmarkScale measures, for each size, a matchmake pass that starts 200 matches, and then settle and index for one result.
func BenchmarkScale(b *testing.B) {
	for _, size := range [][2]int{{1000, 100_000}, {1000, 1_000_000}, {10_000, 100_000}, {10_000, 1_000_000}} {
		b.Run(fmt.Sprintf("bots=%d/matches=%d", size[0], size[1]), func(b *testing.B) {
			a := crowdedArena(b, size[0], size[1])
			a.Capacity, a.DailyMatches = 200, 1_000_000
			measure := func(name string, work func()) {
				rows, puts, started := a.DB.Rows.Load(), a.PublicFiles.Puts.Load(), time.Now()
				work()
				b.ReportMetric(float64(time.Since(started).Milliseconds()), name+"-ms")
				b.ReportMetric(float64(a.DB.Rows.Load()-rows), name+"-rows")
				b.ReportMetric(float64(a.PublicFiles.Puts.Load()-puts), name+"-files")
			}
			measure("matchmake", func() { a.Run("matchmake") })
			started := a.TakeStarted()
			a.Equal(len(started), 200)

			m, err := a.Store.OpenMatch(b.Context(), started[0].MatchID)
			a.Must(err)
			for _, id := range m.BotIDs {
				_, err := a.DB.Batch(b.Context(), database.SQL("UPDATE bots SET sealed_secret = ? WHERE id = ?", a.Ring.Seal(id, "secret"), id))
				a.Must(err)
			}
			played := a.Step("play", started[0])
			measure("settle", func() { a.Step("settle", played) })
			measure("index", func() { a.Run("index") })
			b.ReportMetric(float64(len(m.BotIDs)), "seats")
		})
	}
}
