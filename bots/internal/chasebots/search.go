package chasebots

import (
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine/chase/maze"
)

const (
	// The line is searched this many ticks ahead, and again when only margin ticks of it are left.
	horizon, margin = 160, 80
	// mostSteps bounds one tick's search by work and not by time, so that it always finds the same line.
	mostSteps = 250_000
)

// runner plays the moves of a line, and extends the line before it runs out. Its moves depend only on its first
// state.
type runner struct {
	maze  *maze.Maze
	state maze.State
	line  []maze.Direction
	// searchAt is the tick of the next search.
	searchAt int
}

// next returns the move for the state, and plays it.
func (r *runner) next() maze.Direction {
	if int(r.state.Tick) >= r.searchAt {
		r.extend()
	}
	move := maze.Stay
	if len(r.line) > 0 {
		move, r.line = r.line[0], r.line[1:]
	}
	r.maze.Advance(&r.state, move)
	return move
}

// extend widens the beam until a line survives to the horizon. The old line is kept unless a new one survives longer.
func (r *runner) extend() {
	tick := int(r.state.Tick)
	depth, steps := min(horizon, maze.LastTick+1-tick), mostSteps
	for width := 1; len(r.line) < depth && steps > 0 && width <= 64; width *= 4 {
		if line := beam(r.maze, r.state, depth, width, &steps); len(line) > len(r.line) {
			r.line = line
		}
	}
	r.searchAt = tick + max(len(r.line)-margin, len(r.line)/4)
	if tick+len(r.line) > maze.LastTick {
		r.searchAt = math.MaxInt
	}
}

// link says how a node of the beam was reached.
type link struct {
	parent int32
	move   maze.Direction
}

type node struct {
	state maze.State
	link
	safety int
}

// beam keeps the safest width positions for each tile that the player can be on, which keeps it spread over the maze.
// It never steps onto a threat, so its lines are safe in strict mode too.
func beam(m *maze.Maze, from maze.State, depth, width int, steps *int) []maze.Direction {
	var history [][]link
	layer, following, byTile := []node{{state: from}}, []node(nil), make([][]int, m.Floor())
	var child node
	for len(history) < depth && *steps > 0 {
		following = following[:0]
		for i := range layer {
			parent := &layer[i].state
			for move := range maze.Stay + 1 {
				to := m.Next(parent.Player, move)
				if to == parent.Player && move != maze.Stay || m.Threatened(parent, to) {
					continue
				}
				*steps--
				child.state = *parent
				caught := m.Advance(&child.state, move)
				if !caught {
					child.link, child.safety = link{int32(i), move}, safety(m, &child.state)
					following, byTile[to] = admit(following, byTile[to], &child, width)
				}
			}
		}
		if len(following) == 0 {
			break
		}
		links := make([]link, len(following))
		for i := range following {
			at := following[i].state.Player
			links[i] = following[i].link
			byTile[at] = byTile[at][:0]
		}
		history = append(history, links)
		layer, following = following, layer
	}
	best := 0
	for i := range layer {
		if layer[i].safety > layer[best].safety {
			best = i
		}
	}
	line := make([]maze.Direction, len(history))
	for i, links := range slices.Backward(history) {
		line[i] = links[best].move
		best = int(links[best].parent)
	}
	return line
}

// admit adds a node to a layer. peers are the layer's nodes on the same tile. If there are width of them already, the
// node replaces the least safe one, provided that it is safer.
func admit(layer []node, peers []int, n *node, width int) ([]node, []int) {
	worst := -1
	for _, i := range peers {
		if peer := &layer[i]; peer.safety == n.safety && peer.state == n.state {
			// If two moves lead to the same position, prefer standing still, which is easier to watch.
			if n.move == maze.Stay {
				peer.link = n.link
			}
			return layer, peers
		} else if worst < 0 || peer.safety < layer[worst].safety {
			worst = i
		}
	}
	if len(peers) < width {
		return append(layer, *n), append(peers, len(layer))
	}
	if n.safety > layer[worst].safety {
		layer[worst] = *n
	}
	return layer, peers
}

// safety falls as threats come nearer, and fastest for the nearest.
func safety(m *maze.Maze, s *maze.State) (total int) {
	x, y := m.XY(s.Player)
	for i := range m.Styles {
		tx, ty := m.XY(s.Threats[i].At)
		total -= 1 << 16 >> (min(max(x-tx, tx-x)+max(y-ty, ty-y), 32) / 2)
	}
	return total
}
