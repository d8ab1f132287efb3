package storetest

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

func (f fixture) queue(id string, bots ...*store.Bot) *store.OpenMatch {
	m := &store.OpenMatch{ID: id, State: store.Queued, MapID: "p2-001", CreatedAt: now, Header: replay.Header{
		Version: 1, Game: "grid", MatchID: id, Date: now, Players: []replay.Player{{Name: "名 \"q\""}},
		Config: json.RawMessage(`{"rows":60,"seed":18446744073709551615}`), Map: json.RawMessage(`{"walls":[[0,3]]}`),
	}}
	for _, bot := range bots {
		m.BotIDs = append(m.BotIDs, bot.ID)
	}
	pool, err := f.Pool(f.Context(), now)
	f.must(err)
	f.must(f.Queue(f.Context(), pool, []*store.OpenMatch{m}, nil, now))
	return m
}

// settle records a win for the first seat. It uses its own Store, as each Lambda does.
func (f fixture) settle(open *store.OpenMatch) error {
	return store.New(f.db).Settle(f.Context(), open, func(bots []*store.Totals) *standing.Match {
		m := &standing.Match{ID: open.ID, Game: "grid", CompletedAt: now, ReplayBytes: 1000, Interest: len(open.ID)}
		var standings []*standing.Standing
		for seat, bot := range bots {
			m.Seats = append(m.Seats, standing.Seat{BotID: bot.ID, Name: bot.Name, Place: seat + 1})
			standings = append(standings, bot.Standing())
		}
		standing.Apply(m, standings)
		for seat, bot := range bots {
			bot.SetStanding(standings[seat])
		}
		return m
	})
}

func (f fixture) recomputed(fix bool) store.Recomputed {
	found, err := f.Recompute(f.Context(), fix)
	f.must(err)
	return found
}

func aMatchIsClaimedOnce(f fixture) {
	queued := f.queue("m_1", f.active("one"), f.active("two"))
	f.must(f.AddWorker(f.Context(), "w", "key"))
	f.fails(f.AddWorker(f.Context(), "w", "other key"), store.ErrNameTaken)
	beyondCapacity, err := f.Claim(f.Context(), 1, 0, now)
	f.must(err)
	f.equal(len(beyondCapacity), 0)
	f.equal(f.race(6, store.ErrNotFound, func(int) error { _, err := f.Lease(f.Context(), "w", now); return err }), 1)
	m, err := f.OpenMatch(f.Context(), "m_1")
	f.must(err)
	f.equal([]any{m.HeldBy(1), m.Worker, m.BotIDs, m.Header}, []any{true, "w", queued.BotIDs, queued.Header})

	f.must(f.NoteWorker(f.Context(), "w", 7, now))
	pool, err := f.Pool(f.Context(), now.Add(-time.Second))
	f.must(err)
	f.equal([]int{len(pool.Bots), len(pool.Open), pool.WorkerSlots}, []int{2, 1, 7})

	f.must(f.RevokeWorker(f.Context(), "w"))
	_, err = f.WorkerByKey(f.Context(), "key")
	f.fails(err, store.ErrNotFound)
	_, err = f.Lease(f.Context(), "w", now)
	f.fails(err, store.ErrNotFound)
	f.fails(f.NoteProgress(f.Context(), "m_1", 1, 1, now), store.ErrConflict)
}

func oldAttemptsCannotChangeTheirMatch(f fixture) {
	f.queue("m_1", f.active("one"), f.active("two"))
	claim := func() int {
		claimed, err := f.Claim(f.Context(), 5, 1, now)
		f.must(err)
		return claimed[0].Attempt
	}
	fail := func(attempt int) []any {
		m, err := f.Fail(f.Context(), "m_1", attempt, "why", 2, now)
		f.must(err)
		return []any{m.State, m.Failures, m.Chunks, m.LastError}
	}
	f.equal(fail(claim()), []any{store.Queued, 1, 0, "why"})
	f.must(f.HandBack(f.Context(), "m_1", claim(), now))
	f.equal(claim(), 3)
	f.must(f.Restarted(f.Context(), now))
	f.must(f.NoteProgress(f.Context(), "m_1", claim(), 2, now))
	_, err := f.Fail(f.Context(), "m_1", 3, "late", 2, now)
	f.fails(err, store.ErrConflict)
	f.equal(fail(4), []any{store.Queued, 1, 2, "why"})
	f.equal(fail(claim()), []any{store.Aside, 2, 2, "why"})

	f.must(f.Requeue(f.Context(), "m_1", true, now))
	pool, err := f.Pool(f.Context(), now)
	f.must(err)
	f.equal([]any{pool.Open[0].State, pool.Open[0].Failures, pool.Open[0].Chunks}, []any{store.Waiting, 0, 0})
	f.must(f.Queue(f.Context(), pool, nil, []string{"m_1"}, now))
	f.equal(claim(), 6)
}

func aMatchIsSettledOnce(f fixture) {
	shared := f.active("shared")
	var open []*store.OpenMatch
	for i := range 3 {
		open = append(open, f.queue(fmt.Sprint("m_", i), shared, f.active(fmt.Sprint("bot-", i))))
	}
	f.equal(f.race(6, store.ErrNotFound, func(i int) error { return f.settle(open[i/2]) }), 3)
	f.equal(f.bot("shared").Summary.Tally, standing.Tally{3, 0, 0})
	matches, err := f.GameMatches(f.Context(), "grid", 100, 2)
	f.must(err)
	f.equal([]int{matches[0].Number, matches[1].Number, len(matches)}, []int{3, 2, 2})
	f.equal(f.recomputed(false), store.Recomputed{Matches: 3, Bots: 4})

	_, err = f.db.Batch(f.Context(), database.SQL("UPDATE bots SET summary = json_set(summary, '$.rating.mu', 9) WHERE name = 'shared'"))
	f.must(err)
	f.must(f.settle(f.queue("m_3", f.bot("bot-0"), shared)))
	for _, fix := range []bool{false, true} {
		f.equal(f.recomputed(fix), store.Recomputed{Matches: 4, Bots: 4, WrongBots: 2, WrongMatches: 1})
	}
	f.equal(f.recomputed(false), store.Recomputed{Matches: 4, Bots: 4})
}

func aDumpLoads(f fixture) {
	one, two := f.active("one"), f.active("two")
	for i := range 12 {
		f.must(f.settle(f.queue(fmt.Sprint("m_", i), []*store.Bot{one, two}[i%2], []*store.Bot{two, one}[i%2])))
		if i == 10 {
			bot, err := f.EditBot(f.Context(), "one", func(b *store.Edit) error { b.NewVersion = true; return nil })
			f.must(err)
			f.equal([]any{bot.Summary.Rating.Phi, f.bot("two").Summary.Rating.Phi < 150}, []any{150.0, true})
		}
	}
	dump := func() (pages []store.Page) {
		f.must(f.Dump(f.Context(), func(page store.Page) error { pages = append(pages, page); return nil }))
		return pages
	}
	before := dump()
	f.must(f.Erase(f.Context()))
	f.equal(len(dump()), 0)
	for _, page := range before {
		f.must(f.Load(f.Context(), page))
	}
	f.equal(f.recomputed(false), store.Recomputed{Matches: 12, Bots: 2})
	f.must(f.Loaded(f.Context()))
	f.equal(dump(), before)
	replays, _, err := f.Usage(f.Context())
	f.must(err)
	f.equal(replays, int64(12_000))
	if f.Load(f.Context(), store.Page{Table: "bots", Columns: []string{"id) SELECT 1; --"}}) == nil {
		f.Error("a column's name reached the SQL")
	}
}

func pruningKeepsTheSum(f fixture) {
	one, two := f.active("one"), f.active("two")
	for _, id := range []string{"m_1", "m_333", "m_22"} {
		f.must(f.settle(f.queue(id, one, two)))
	}
	best, err := f.MostInteresting(f.Context(), 0, now.Add(time.Second), 2)
	f.must(err)
	f.equal(best, []string{"m_333", "m_22"})
	memo, err := f.Memo(f.Context(), "pruning", &struct{}{})
	f.must(err)
	for range 2 {
		f.must(f.NotePruned(f.Context(), []string{"m_1"}, memo))
	}
	replays, _, err := f.Usage(f.Context())
	f.must(err)
	f.equal(replays, int64(2000))

	f.must(f.RepublishAll(f.Context()))
	changes, err := f.Changes(f.Context(), 100)
	f.must(err)
	f.equal(changes[len(changes)-1].Kind, store.EverythingStale)
	f.must(f.Published(f.Context(), changes[len(changes)-2].Seq, memo))
	changes, err = f.Changes(f.Context(), 100)
	f.must(err)
	f.equal(len(changes), 1)
}
