// Package grid is the main game: armies fight under fog of war on a torus, which is a board whose edges wrap around.
// docs/games/rules.md has the rules.
//
// Each player has units and cores. Units collect energy from nodes, and a core spends energy to spawn new units. A
// core is razed, which means destroyed, when an enemy unit stands on it. A unit's load is the number of enemies
// within its attack range, and decides who dies in a fight. A name that ends in 2 is a squared distance. The code
// uses bit sets and reuses its buffers, so that an ordinary turn allocates nothing.
package grid

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// Nested is the dialect in which positions are objects of their own.
const Nested engine.Dialect = "nested"

// The ways in which a game ends.
const (
	soleSurvivor = "sole_survivor"
	annihilation = "annihilation"
	dominance    = "dominance"
	turnLimit    = "turn_limit"
)

// Game implements engine.Game.
type Game struct{}

// Info describes the game to the arena.
func (Game) Info() engine.Info {
	return engine.Info{
		Name:       "grid",
		MinSeats:   gridmap.MinPlayers,
		MaxSeats:   gridmap.MaxPlayers,
		Formats:    []int{2, 3, 4, 6},
		Dialects:   []engine.Dialect{Nested},
		Timeout:    3 * time.Second,
		CrashAfter: 10,
		Manual:     "docs/authors/protocol.md",
		Settings: []string{
			"max_turns", "vision_radius2", "attack_radius2", "spawn_cost", "energy_interval",
			"rows", "cols", "energy_nodes", "cores_per_player", "wall_density",
		},
		Conditions: map[string]string{
			soleSurvivor: "nobody else had a unit left",
			annihilation: "the last units all died in the same turn",
			dominance:    "it had at least 80% of all units for 100 turns running",
			turnLimit:    "time ran out, and the ranking went by score, then energy collected, then units alive",
		},
	}
}

// Prepare reads the map, or generates one, and applies the settings.
func (Game) Prepare(options engine.Options) (engine.Setup, error) {
	config, params, err := readSettings(options)
	if err != nil {
		return engine.Setup{}, err
	}
	var layout *gridmap.Map
	if options.Map == nil {
		layout, err = gridmap.Generate(params)
		if err != nil {
			return engine.Setup{}, engine.OptionError(err.Error())
		}
	} else {
		layout, err = gridmap.Parse(options.Map)
		if err != nil {
			return engine.Setup{}, err
		}
		if err := agreeWithMap(params, layout); err != nil {
			return engine.Setup{}, err
		}
	}
	config.Rows, config.Cols = layout.Rows, layout.Cols
	var setup engine.Setup
	setup.Config, err = json.Marshal(config)
	if err != nil {
		return engine.Setup{}, err
	}
	setup.Map, err = json.Marshal(layout)
	return setup, err
}

// Start returns the opening position, or the one in snapshot.
func (Game) Start(setup engine.Setup, snapshot json.RawMessage) (engine.State, error) {
	layout, err := gridmap.Parse(setup.Map)
	if err != nil {
		return nil, fmt.Errorf("map: %w", err)
	}
	config, err := parseConfig(setup.Config, layout)
	if err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}
	if len(setup.Names) != layout.Players {
		return nil, fmt.Errorf("the map has %d seats, but there are %d players", layout.Players, len(setup.Names))
	}
	s := newState(config, layout)
	s.text, err = newWireText(setup.MatchID, config)
	if err != nil {
		return nil, err
	}
	if snapshot == nil {
		for _, core := range s.cores {
			s.addUnit(core.at, core.owner)
			s.players[core.owner].Score++
		}
	} else if err := s.restore(snapshot); err != nil {
		return nil, fmt.Errorf("snapshot: %w", err)
	}
	return s, nil
}
