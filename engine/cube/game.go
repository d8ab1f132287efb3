// Package cube is a game in which bots step through a cube and drop bombs. docs/games/cube.md has the rules.
//
// A tick is one turn. A task is what a bot does in one tick: it moves, places a bomb or waits. A bot replies with a
// plan, which is a list of tasks for the next ticks, and is sent no request until that plan has been played. The edge
// is the length of the cube's side. The playing order is the order in which bots act within a tick.
package cube

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/internal/records"
	"github.com/aicodebattle/acb/engine/internal/settings"
)

// The limits of a game.
const (
	maxEdge    = 64
	MaxPlayers = 64
	MaxPlan    = 100
	maxTicks   = 100_000
	// maxSpeed is an hour.
	maxSpeed = 3_600_000
)

// The ways in which a game ends.
const (
	lastAlive  = "last_alive"
	noSurvivor = "no_survivor"
	tickLimit  = "tick_limit"
)

// Config is a replay's config. Its JSON keys are those of the native server's control protocol.
type Config struct {
	Ticks int `json:"maxNumOfTicks"`
	Edge  int `json:"edgeLength"`
	// Plan is the number of tasks in a plan.
	Plan int `json:"numOfTasksPerTick"`
	// Speed is the native server's pause after a tick, in milliseconds.
	Speed int `json:"speed"`
}

func (c *Config) settings() []settings.Setting {
	return []settings.Setting{
		settings.Whole("maxNumOfTicks", &c.Ticks, 1, maxTicks),
		settings.Whole("edgeLength", &c.Edge, 1, maxEdge),
		settings.Whole("numOfTasksPerTick", &c.Plan, 1, MaxPlan),
		settings.Whole("speed", &c.Speed, 0, maxSpeed),
	}
}

// Check returns an error if the config is out of range, or if the cube is too small for this number of bots.
func (c Config) Check(bots int) error {
	for i, value := range []int{c.Ticks, c.Edge, c.Plan, c.Speed} {
		if err := c.settings()[i].Set(fmt.Sprint(value)); err != nil {
			return err
		}
	}
	if cells := c.Edge * c.Edge * c.Edge; bots > cells {
		return settings.Errorf("an edgeLength of %d has room for %d of the %d bots: choose a larger one", c.Edge, cells, bots)
	}
	return nil
}

// Game implements engine.Game.
type Game struct{}

// Info describes the game to the arena.
func (Game) Info() engine.Info {
	return engine.Info{
		Name: "cube", MinSeats: 1, MaxSeats: MaxPlayers, Formats: []int{2, 3, 4, 6},
		Timeout: 5 * time.Second, CrashAfter: 1, Manual: "docs/games/cube.md", Unsigned: true, League: engine.Championship,
		Settings: []string{"maxNumOfTicks", "edgeLength", "numOfTasksPerTick", "speed", "playerStartPositions"},
		Conditions: map[string]string{
			lastAlive:  "no other bot was left",
			noSurvivor: "the last bots were all lost in the same tick",
			tickLimit:  "the ticks ran out with several bots alive",
		},
	}
}

// Prepare applies the settings, and chooses random start positions unless they are given.
func (g Game) Prepare(options engine.Options) (engine.Setup, error) {
	config, l := Config{Ticks: 1000, Edge: 8, Plan: 1, Speed: 200}, layout{Seed: options.Seed}
	starts := settings.Setting{Name: "playerStartPositions", Set: func(text string) error {
		if options.Map != nil || json.Unmarshal([]byte(text), &l.Starts) != nil || l.Starts == nil {
			return settings.Errorf(`playerStartPositions must be a list like [{"x":0,"y":0,"z":0},…], in place of a map`)
		}
		return nil
	}}
	if err := settings.Apply(g.Info(), options, options.MaxTurns, append(config.settings(), starts)...); err != nil {
		return engine.Setup{}, err
	}
	if err := config.Check(options.Seats); err != nil {
		return engine.Setup{}, err
	}
	if options.Map != nil {
		if err := decodeStrictly(options.Map, &l); err != nil {
			return engine.Setup{}, fmt.Errorf(`a cube map is {"playerStartPositions":[{"x":0,"y":0,"z":0},…]}: %w`, err)
		}
	} else if l.Starts == nil {
		for _, cell := range randomCells(options.Seed, 0, config.Edge, options.Seats) {
			l.Starts = append(l.Starts, start{X: cell[0], Y: cell[1], Z: cell[2]})
		}
	}
	err := l.check(config, options.Seats)
	if err != nil && options.Map == nil {
		err = engine.OptionError(err.Error())
	}
	return engine.Setup{Config: records.Append(nil, config), Map: records.Append(nil, l)}, err
}

// Start returns the opening position, or the one in snapshot, as a *Match.
func (Game) Start(setup engine.Setup, snapshot json.RawMessage) (engine.State, error) {
	m, l, bots := &Match{id: setup.MatchID, names: distinct(setup.Names)}, layout{}, len(setup.Names)
	if bots < 1 || bots > MaxPlayers {
		return nil, fmt.Errorf("cube takes 1 to %d players, not %d", MaxPlayers, bots)
	}
	if err := errors.Join(json.Unmarshal(setup.Config, &m.now.Config), json.Unmarshal(setup.Map, &l)); err != nil {
		return nil, fmt.Errorf("config or map: %w", err)
	}
	err := m.now.Config.Check(bots)
	if err == nil {
		err = l.check(m.now.Config, bots)
	}
	if err == nil {
		m.order, err = l.playingOrder(m.names)
	}
	if err != nil {
		return nil, err
	}
	m.seed = l.Seed
	m.urls = make([]string, bots)
	m.now.Bots = make([]bot, bots)
	for i, seat := range m.order {
		m.now.Bots[seat].At = l.Starts[i].cell()
	}
	if snapshot != nil {
		if err := json.Unmarshal(snapshot, &m.now); err != nil || len(m.now.Bots) != bots || !m.isPlayable() {
			return nil, errors.Join(errors.New("the snapshot does not belong to this match"), err)
		}
	}
	m.bombed = map[Cell]bool{}
	for _, bomb := range m.now.Bombs {
		m.bombed[bomb] = true
	}
	return m, nil
}

// distinct adds a number to each repeated name, because a bot finds itself in a request by its name.
func distinct(names []string) []string {
	unique := slices.Clone(names)
	for i, name := range names {
		for n := 2; slices.Contains(unique[:i], unique[i]); n++ {
			unique[i] = fmt.Sprintf("%s-%d", name, n)
		}
	}
	return unique
}
