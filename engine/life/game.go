// Package life is a duel of two colours in the Game of Life. docs/games/life.md has the rules.
//
// The two sides move in turn. A move plants cells, which means that it makes dead cells alive in the side's colour.
// After both sides have moved, which is one round, the board advances by one generation. A side forfeits, and so
// loses, if it sends no valid move. Package board computes the generations.
package life

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/internal/records"
	"github.com/aicodebattle/acb/engine/internal/settings"
	"github.com/aicodebattle/acb/engine/life/board"
)

// MaxCells is the largest number of cells in one move.
const MaxCells = 30

// MaxGenerations limits a game's length, so that its replay stays small enough to be read.
const MaxGenerations = 50_000

// The ways in which a game ends.
const (
	forfeit         = "forfeit"
	bothWipedOut    = "both_wiped_out"
	wipedOut        = "wiped_out"
	generationLimit = "generation_limit"
	timeLimit       = "time_limit"
)

type config struct {
	MaxGenerations int `json:"max_generations"`
	// First is the seat that moves first.
	First int `json:"first"`
}

// Game implements engine.Game. A turn is one side's move, so a generation has two.
type Game struct{}

// Info describes the game to the arena.
func (Game) Info() engine.Info {
	return engine.Info{
		Name: "life", MinSeats: 2, MaxSeats: 2, Formats: []int{2},
		Timeout: 10 * time.Second, CrashAfter: 1, Manual: "docs/games/life.md", League: engine.ByMargin,
		Settings: []string{"max_generations", "first"},
		Conditions: map[string]string{
			forfeit:         "the other side broke the protocol, ran out of time or left",
			bothWipedOut:    "both sides were wiped out",
			wipedOut:        "the other side was wiped out",
			generationLimit: "the last generation came, and the cells were counted",
			timeLimit:       "time ran out, and the cells were counted",
		},
	}
}

// Prepare applies the settings, and chooses at random which side moves first.
func (g Game) Prepare(options engine.Options) (engine.Setup, error) {
	c, generations := config{MaxGenerations: 200, First: rand.New(rand.NewPCG(options.Seed, 0)).IntN(2)}, 0
	if options.MaxTurns != 0 {
		generations = options.MaxTurns/2 + 1
	}
	err := settings.Apply(g.Info(), options, generations,
		settings.Whole("max_generations", &c.MaxGenerations, 1, MaxGenerations), settings.Whole("first", &c.First, 0, 1))
	if err == nil && options.Map != nil {
		err = settings.Errorf("life starts on an empty board, and takes no map")
	}
	return engine.Setup{Config: records.Append(nil, c), Map: fmt.Appendf(nil, `{"size":%d}`, board.Size)}, err
}

// Start returns the opening position, or the one in snapshot, as a *Duel.
func (g Game) Start(setup engine.Setup, snapshot json.RawMessage) (engine.State, error) {
	d := &Duel{id: setup.MatchID, names: setup.Names, board: new(board.Board)}
	if err := json.Unmarshal(setup.Config, &d.config); err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}
	if c := d.config; len(d.names) != 2 || c.First != 0 && c.First != 1 || c.MaxGenerations < 1 || c.MaxGenerations > MaxGenerations {
		return nil, fmt.Errorf("life takes 2 players, a first seat of 0 or 1, and max_generations from 1 to %d", MaxGenerations)
	}
	if snapshot == nil {
		return d, nil
	}
	var saved savedDuel
	err := json.Unmarshal(snapshot, &saved)
	if err == nil {
		err = board.ReadRLE(saved.Board, func(colour, x, y int) { d.board.Plant(colour, x, y) })
	}
	d.now = saved.progress
	isKnown := d.now.Condition == "" || g.Info().Conditions[d.now.Condition] != ""
	if err != nil || !isKnown || d.now.Turn < 0 || d.now.Turn > 2*d.config.MaxGenerations || !isSeatOrNil(d.now.Forfeit) {
		return nil, errors.Join(errors.New("the snapshot does not belong to this match"), err)
	}
	return d, nil
}
