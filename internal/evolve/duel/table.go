// Package duel plays the evolver's unrated games, in pairs with the seats swapped.
package duel

import (
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/bots/go/kit"
	"github.com/aicodebattle/acb/bots/go/strategy"
	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/botcall"
)

// Player is one side of a game. Players of one Name are taken to be the same.
type Player struct {
	Name string
	// Start gives a line to the bot, for one game at a time.
	Start func() botcall.Bot
}

// InProcess is a house bot or the starter, which are our own code.
func InProcess(name string) Player {
	return Player{name, func() botcall.Bot {
		bot, _ := house.New(name)
		if name == bots.Starter {
			bot = kit.NewBot(strategy.Play)
		}
		return &botcall.Local{Strategy: bot}
	}}
}

// Fixture is a pair of games to be played.
type Fixture struct {
	A, B Player
	// Seed decides the map and the match id.
	Seed uint64
	// Turns are played before a game may be given up as lost. Whole has it played to its end.
	Turns int
}

// Whole is more turns than a game has.
const Whole = 1 << 30

// Table plays so many games at once, and keeps bots running between them.
type Table struct {
	seats chan struct{}

	mu sync.Mutex
	// idle is in the order of their last games.
	idle []idleBot
}

type idleBot struct {
	name string
	botcall.Bot
}

// NewTable needs closing.
func NewTable(games int) *Table { return &Table{seats: make(chan struct{}, games)} }

// Play plays the fixtures side by side. In each pair, A has seat 0 first.
func (t *Table) Play(ctx context.Context, fixtures []Fixture) ([]Pair, error) {
	pairs := make([]Pair, len(fixtures))
	group, ctx := errgroup.WithContext(ctx)
	for i, f := range fixtures {
		prepare := sync.OnceValues(func() (engine.Setup, error) { return grid.Game{}.Prepare(engine.Options{Seats: 2, Seed: f.Seed}) })
		for seat := range 2 {
			group.Go(func() error {
				select {
				case t.seats <- struct{}{}:
					defer func() { <-t.seats }()
				case <-ctx.Done():
					return context.Cause(ctx)
				}
				setup, err := prepare()
				if err == nil {
					pairs[i][seat], err = t.playGame(ctx, f, setup, seat)
				}
				return err
			})
		}
	}
	return pairs, group.Wait()
}

func (t *Table) take(p Player) botcall.Bot {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := slices.IndexFunc(t.idle, func(b idleBot) bool { return b.name == p.Name })
	if i < 0 {
		return p.Start()
	}
	bot := t.idle[i].Bot
	t.idle = slices.Delete(t.idle, i, i+1)
	return bot
}

// keep bounds the idle processes, each of which may hold up to the jail's memory.
func (t *Table) keep(p Player, bot botcall.Bot) {
	if _, local := bot.(*botcall.Local); local {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.idle = append(t.idle, idleBot{p.Name, bot}); len(t.idle) > 8+2*cap(t.seats) {
		t.idle[0].Close()
		t.idle = t.idle[1:]
	}
}

// Dismiss ends the idle processes of one player.
func (t *Table) Dismiss(name string) { t.end(func(b idleBot) bool { return b.name == name }) }

// Close ends all idle processes. The table can still be used.
func (t *Table) Close() { t.end(func(idleBot) bool { return true }) }

func (t *Table) end(chosen func(idleBot) bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, bot := range t.idle {
		if chosen(bot) {
			bot.Close()
		}
	}
	t.idle = slices.DeleteFunc(t.idle, chosen)
}
