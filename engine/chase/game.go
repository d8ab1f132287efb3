// Package chase is a solo game in which the player avoids threats in a maze. docs/games/chase.md has the rules.
//
// A threat is an enemy that the game moves, and a tick is one turn. In each tick the bot is sent a state and replies
// with a command, which is a list of actions. Only the first action that moves the player takes effect. The map set
// is the built-in maps. Package maze has the movement rules, and this package adds the wire format, records and
// snapshots.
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

// Game implements engine.Game. Turn 0 is tick 1.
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

// Prepare applies the settings, and reads the map or chooses a built-in map by the seed.
func (g Game) Prepare(options engine.Options) (engine.Setup, error) {
	c := config{MaxTicks: maze.LastTick, Capture: true}
	err := settings.Apply(g.Info(), options, options.MaxTurns,
		settings.Whole("max_ticks", &c.MaxTicks, 1, maze.LastTick), settings.Switch("capture", &c.Capture), settings.Switch("strict", &c.Strict))
	if err != nil {
		return engine.Setup{}, err
	}
	if options.Map == nil {
		ids := g.MapIDs()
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
		return nil, errors.Join(errors.New("the snapshot does not belong to this match"), err)
	}
	r.state.Tick = saved.Tick
	r.state.Player = saved.Player
	r.progress = saved.progress
	copy(r.state.Threats[:], saved.Threats)
	return r, nil
}
