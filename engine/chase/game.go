// Package chase is a solo game of keeping away from threats in a maze. docs/games/chase.md has the rules.
package chase

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase/maze"
	"github.com/aicodebattle/acb/engine/internal/records"
	"github.com/aicodebattle/acb/engine/internal/settings"
)

// The ways in which a game ends.
const (
	caught    = "caught"
	tickLimit = "tick_limit"
)

type config struct {
	MaxTicks int  `json:"max_ticks"`
	Capture  bool `json:"capture"`
	Strict   bool `json:"strict"`
}

func scoreAfter(tick int) int { return 5 * (tick + 1) }

// Game meets the game contract. Turn 0 is tick 1.
type Game struct{}

// Info describes the game to the arena.
func (Game) Info() engine.Info {
	return engine.Info{
		Name: "chase", MinSeats: 1, MaxSeats: 1, Formats: []int{1},
		Timeout: time.Second, CrashAfter: 10, Manual: "docs/games/chase.md", League: engine.ByMeanScore, PerfectScore: scoreAfter(maze.LastTick),
		Settings:   []string{"max_ticks", "capture", "strict"},
		Conditions: map[string]string{caught: "a threat caught it", tickLimit: "it lasted to the last tick"},
	}
}

// Prepare applies the settings, and reads the map or lets the seed choose one of the set.
func (g Game) Prepare(options engine.Options) (engine.Setup, error) {
	c := config{MaxTicks: maze.LastTick, Capture: true}
	err := settings.Apply(g.Info(), options, options.MaxTurns,
		settings.Whole("max_ticks", &c.MaxTicks, 1, maze.LastTick), settings.Switch("capture", &c.Capture), settings.Switch("strict", &c.Strict))
	if err != nil {
		return engine.Setup{}, err
	}
	if ids := g.MapIDs(); options.Map == nil {
		options.Map, _ = g.Map(ids[options.Seed%uint64(len(ids))])
	}
	l, _, err := parseMap(options.Map)
	return engine.Setup{Config: records.Append(nil, c), Map: records.Append(nil, l)}, err
}

// Start returns the opening position, or the one in snapshot.
func (Game) Start(setup engine.Setup, snapshot json.RawMessage) (engine.State, error) {
	r := &run{}
	if err := json.Unmarshal(setup.Config, &r.config); err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}
	if len(setup.Names) != 1 || r.config.MaxTicks < 1 || r.config.MaxTicks > maze.LastTick {
		return nil, fmt.Errorf("chase takes 1 player, and max_ticks from 1 to %d", maze.LastTick)
	}
	var err error
	_, r.maze, err = parseMap(setup.Map)
	if err != nil {
		return nil, fmt.Errorf("map: %w", err)
	}
	r.state = r.maze.Start()
	r.text = newWireText(r.maze, setup)
	if snapshot == nil {
		return r, nil
	}
	var saved savedRun
	if err := json.Unmarshal(snapshot, &saved); err != nil || !r.fits(saved) {
		return nil, errors.Join(errors.New("the snapshot is not one of this match"), err)
	}
	r.state.Tick, r.state.Player, r.progress = saved.Tick, saved.Player, saved.progress
	copy(r.state.Threats[:], saved.Threats)
	return r, nil
}
