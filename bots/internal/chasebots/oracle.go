package chasebots

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/aicodebattle/acb/engine/chase"
	"github.com/aicodebattle/acb/engine/chase/maze"
)

const mostGames = 64

// Oracle searches ahead with the game's own rules. It is safe for concurrent use.
type Oracle struct {
	mu sync.Mutex
	// games is ordered from the least to the most recently used.
	games []*game
}

// game is the memory of one match.
type game struct {
	id string
	mu sync.Mutex
	runner
	// before is the runner as it was a tick ago, since the same tick may be requested twice.
	before runner
}

// Turn answers a state with the next move of the line.
func (o *Oracle) Turn(dst []byte, botID string, request []byte) ([]byte, error) {
	s, err := readSighting(request)
	if err != nil {
		return nil, err
	}
	g := o.remember(botID + "/" + s.id)
	g.mu.Lock()
	defer g.mu.Unlock()
	if err := g.follow(s); err != nil {
		return nil, err
	}
	g.before = g.runner
	return s.appendCommand(dst, g.next()), nil
}

func (o *Oracle) remember(id string) *game {
	o.mu.Lock()
	defer o.mu.Unlock()
	g := &game{id: id}
	if i := slices.IndexFunc(o.games, func(known *game) bool { return known.id == id }); i >= 0 {
		g = o.games[i]
		o.games = slices.Delete(o.games, i, i+1)
	}
	o.games = append(o.games[max(len(o.games)+1-mostGames, 0):], g)
	return g
}

// follow updates the model to match the sighting. A request does not show a threat's random draws or its goal. So
// after missed ticks, the oracle computes them by replaying the moves that it would have made.
func (g *game) follow(s sighting) error {
	if g.maze != nil && s.tick == int(g.before.state.Tick) {
		g.runner = g.before
	}
	if g.maze == nil || s.tick == 1 || s.tick < int(g.state.Tick) {
		m, err := modelOf(s)
		if err != nil {
			return err
		}
		g.runner = runner{maze: m, state: m.Start()}
		if s.tick > 1 && !inSet(m) {
			g.state.Tick = uint16(s.tick)
		}
	}
	for int(g.state.Tick) < s.tick {
		g.next()
	}
	seen := g.state
	if err := s.overwrite(g.maze, &seen); err != nil {
		return err
	}
	if seen != g.state {
		g.runner = runner{maze: g.maze, state: seen}
	}
	return nil
}

// overwrite copies the values that the request shows into a state, and leaves the hidden values unchanged.
func (s sighting) overwrite(m *maze.Maze, state *maze.State) error {
	var fits bool
	state.Player, fits = m.At(s.player.X, s.player.Y)
	fits = fits && len(s.threats) == len(m.Styles)
	for i := 0; fits && i < len(s.threats); i++ {
		t := s.threats[i]
		state.Threats[i].Facing = maze.Direction(max(slices.Index(maze.DirectionNames[:], t.Direction), 0))
		state.Threats[i].At, fits = m.At(t.Position.X, t.Position.Y)
	}
	if !fits {
		return errors.New("the state does not fit its map")
	}
	return nil
}

var mapSet = sync.OnceValue(func() (mazes []*maze.Maze) {
	for _, id := range (chase.Game{}).MapIDs() {
		var layout struct{ Rows []string }
		text, _ := chase.Game{}.Map(id)
		_ = json.Unmarshal(text, &layout) // If this fails, Rows is empty and Parse rejects it.
		if m, err := maze.Parse(layout.Rows); err == nil {
			mazes = append(mazes, m)
		}
	}
	return mazes
})

func inSet(m *maze.Maze) bool { return slices.Contains(mapSet(), m) }

var withoutThreats = strings.NewReplacer("B", ".", "G", ".", "S", ".", "O", ".", "D", ".", "H", ".")

// modelOf needs the threats' start tiles. The first state shows them; later they are known only for the built-in
// maps. On any other map the first free tiles are used instead.
func modelOf(s sighting) (*maze.Maze, error) {
	rows, err := s.rows()
	if err != nil {
		return nil, err
	}
	for _, m := range mapSet() {
		if s.tick > 1 && len(m.Styles) == len(s.threats) && withoutThreats.Replace(strings.Join(m.Rows(), "")) == strings.Join(rows, "") {
			return m, nil
		}
	}
	tiles, width := []byte(strings.Join(rows, "\n")), len(strings.Join(rows[:min(len(rows), 1)], ""))
	for _, t := range s.threats {
		at, style := t.Position.Y*(width+1)+t.Position.X, slices.Index(maze.StyleNames[:], t.Style)
		if s.tick > 1 {
			at = slices.Index(tiles, '.')
		}
		if at < 0 || at >= len(tiles) || style < 0 {
			return nil, errors.New("a threat is off the map, or of an unknown style")
		}
		tiles[at] = maze.StyleLetters[style]
	}
	return maze.Parse(strings.Split(string(tiles), "\n"))
}
