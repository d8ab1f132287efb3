//go:build cloud

package cloudtest

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/database/sqlite"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/seating"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/workflow"
)

const ladderBots, matchesEach = 300, 50

// ladder is an arena on D1 and R2 whose functions run in this process, on a clock of its own, with everything counted.
type ladder struct {
	*arena.Env
	database.DB
	transport http.RoundTripper
	started   []workflow.Ref

	mu       sync.Mutex
	function string
	counts   map[string]int
}

func (l *ladder) count(what string, n int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.counts[l.function+" "+what] += n
	l.counts["total "+what] += n
}

func (l *ladder) Batch(ctx context.Context, statements ...database.Statement) ([]database.Result, error) {
	results, err := l.DB.Batch(ctx, statements...)
	for _, result := range results {
		l.count("D1 rows read", result.RowsRead)
		l.count("D1 rows written", result.RowsWritten)
	}
	size := len(asJSON(results))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.counts["largest "+l.function] = max(l.counts["largest "+l.function], size)
	return results, err
}

func (l *ladder) RoundTrip(r *http.Request) (*http.Response, error) {
	switch {
	case r.URL.Path == "/internal/sql":
		l.count("Worker requests", 1)
	case r.Method == http.MethodPut || r.URL.Query().Has("list-type"):
		l.count("R2 writes", 1)
	case r.Method == http.MethodGet:
		l.count("R2 reads", 1)
	}
	l.count("bytes to Cloudflare", int(r.ContentLength))
	if r.Method == http.MethodPut && strings.Contains(r.URL.Path, "/replays/") {
		l.count("replay bytes", int(r.ContentLength))
	}
	return l.transport.RoundTrip(r)
}

func (l *ladder) Start(_ context.Context, ref workflow.Ref) error {
	l.started = append(l.started, ref)
	return nil
}

// BenchmarkDay runs every timer and really plays every match for an hour, at the default pace, and multiplies by 24.
func BenchmarkDay(b *testing.B) {
	r := deploy(b)
	l := &ladder{Env: r.env, DB: r.cloud.Database(r.aws.config()), transport: r.cloud.Client.Transport, counts: map[string]int{}}
	// A change to the config makes a new Env, whose buckets use the counting transport.
	r.cloud.Client.Transport = l
	config := r.aws.config()
	config.HouseInProcess = true
	must(b, r.cloud.Parameters.Put(b.Context(), deployment.ConfigParameter, asJSON(config)))
	env, err := r.cloud.Env(b.Context())
	must(b, err)
	now := time.Now().UTC().Truncate(24 * time.Hour)
	l.Env, env.Store, env.Workflow, env.Now = env, store.New(l), l, func() time.Time { return now }
	l.loadHistory(b)
	l.countTurns()
	sizeBefore, err := l.Size(b.Context())
	must(b, err)

	// The first minutes publish the history and spend what the budget has from midnight, and are not counted.
	for minute := -5; minute < 60; minute++ {
		now = now.Add(time.Minute)
		if minute == 0 {
			clear(l.counts)
		}
		for _, f := range functions.Table() {
			if f.Run != nil && (minute < 0 || minute%int(f.Every.Minutes()) == 0) {
				l.run(b, f.Name, func() error { return f.Run(b.Context(), env) })
			}
		}
		for _, ref := range l.started {
			for _, name := range []string{"play", "settle", "enrich"} {
				l.run(b, name, func() (err error) {
					ref, err = functions.Named(name).Step(b.Context(), env, ref)
					return err
				})
			}
		}
		l.started = nil
	}
	for _, name := range slices.Sorted(maps.Keys(l.counts)) {
		if strings.HasPrefix(name, "largest") {
			fmt.Printf("%-40s%12d bytes in one answer from D1\n", name, l.counts[name])
		} else {
			fmt.Printf("%-40s%12d a day\n", name, 24*l.counts[name])
		}
	}
	size, err := l.Size(b.Context())
	must(b, err)
	fmt.Printf("D1 held %d bytes with its history, and grew by %d in 65 minutes\n", sizeBefore, size-sizeBefore)
}

func (l *ladder) run(b *testing.B, name string, work func() error) {
	l.function = name
	started := time.Now()
	must(b, work())
	l.count("calls", 1)
	l.count("milliseconds", int(time.Since(started).Milliseconds()))
}

// countTurns gives the outside bots the house's strategies, under other names.
func (l *ladder) countTurns() {
	for _, bot := range slices.Clone(l.House) {
		for prefix, kind := range map[string]string{"": "house", "like-": "outside"} {
			counted := strategyFunc(func(dst []byte, botID string, request []byte) ([]byte, error) {
				l.count("calls to "+kind+" bots", 1)
				l.count("bytes to "+kind+" bots", len(request))
				return bot.Strategy.Turn(dst, botID, request)
			})
			l.House = slices.Insert(l.House, 0, botcall.HouseBot{Game: bot.Game, Name: prefix + bot.Name, Strategy: counted})
		}
	}
}

// loadHistory invents the earlier results in SQLite, which is quicker, and moves them to D1 as a backup would.
func (l *ladder) loadHistory(b *testing.B) {
	ctx := b.Context()
	db, err := sqlite.Open(ctx, sqlite.Memory, store.Migrations())
	must(b, err)
	defer db.Close()
	past := *l.Env
	past.Store = store.New(db)
	must(b, past.SeedHouse(ctx, arena.InProcess))
	ring, err := l.Keys.Load(ctx)
	must(b, err)
	for i := range ladderBots {
		url := seating.InProcess + "like-" + house.Names()[i%len(house.Names())]
		bot := &store.Bot{Name: fmt.Sprint("bot-", i), Owner: fmt.Sprint("owner-", i), Game: "grid", Kind: store.Outside, URL: url, Endpoint: fmt.Sprint(i), CreatedAt: l.Now()}
		must(b, past.Store.AddBot(ctx, bot, func(id string) string { return ring.Seal(id, "secret") }))
		_, err := past.Store.EditBot(ctx, bot.ID, func(e *store.Edit) error { e.Activate(l.Now()); return nil })
		must(b, err)
	}
	bots, err := past.Store.Bots(ctx, "", 1000)
	must(b, err)
	bots = slices.DeleteFunc(bots, func(bot *store.Bot) bool { return bot.Game != "grid" })
	random := rand.New(rand.NewPCG(1, 2))
	// Two more rounds, for those who sit one out.
	for round := range matchesEach + 2 {
		random.Shuffle(len(bots), func(i, j int) { bots[i], bots[j] = bots[j], bots[i] })
		for rest, n := bots, round; len(rest) >= 2; n++ {
			seats := min([]int{2, 3, 4, 6}[n%4], len(rest))
			invent(b, past.Store, rest[:seats], l.Now().Add(time.Duration(round-matchesEach-2)*80*time.Minute))
			rest = rest[seats:]
		}
	}
	must(b, l.Store.Erase(ctx))
	must(b, past.Store.Dump(ctx, func(page store.Page) error { return l.Store.Load(ctx, page) }))
	must(b, l.Store.NoteChanges(ctx, &store.Change{Kind: store.ListsStale}))
}

func invent(b *testing.B, s *store.Store, table []*store.Bot, at time.Time) {
	open := &store.OpenMatch{ID: store.NewID("m_", 8), State: store.Running, CreatedAt: at}
	m := &standing.Match{ID: open.ID, Game: "grid", CompletedAt: at, MapID: "p2-001", Condition: "turn_limit", Turns: 500}
	for i, bot := range table {
		open.BotIDs = append(open.BotIDs, bot.ID)
		m.Seats = append(m.Seats, standing.Seat{BotID: bot.ID, Name: bot.Name, Place: i + 1, Calls: standing.Calls{Answered: 500}})
	}
	must(b, s.AddChallenge(b.Context(), open))
	must(b, s.Settle(b.Context(), open, func(bots []*store.Totals) *standing.Match {
		standings := make([]*standing.Standing, len(bots))
		for i := range bots {
			standings[i] = bots[i].Standing()
		}
		standing.Apply(m, standings)
		for i := range bots {
			bots[i].SetStanding(standings[i])
		}
		return m
	}))
}
