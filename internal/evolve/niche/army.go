package niche

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// army follows one seat's units through a replay's turns.
type army struct {
	board     gridmap.Map
	seat      int
	units     []gridmap.Pos
	collected int
}

var steps = map[string]gridmap.Pos{"N": {-1, 0}, "E": {0, 1}, "S": {1, 0}, "W": {0, -1}}

func (a *army) follow(record json.RawMessage) error {
	var turn struct {
		Moves map[int][]struct {
			From gridmap.Pos
			Dir  string
		}
		Deaths, Spawns [][3]int
		Collected      map[int][]gridmap.Pos `json:"energy_collected"`
	}
	if err := json.Unmarshal(record, &turn); err != nil {
		return err
	}
	moves := map[gridmap.Pos]gridmap.Pos{}
	for _, move := range turn.Moves[a.seat] {
		moves[move.From] = steps[move.Dir]
	}
	for i, at := range a.units {
		a.units[i] = gridmap.Pos{(at[0] + moves[at][0] + a.board.Rows) % a.board.Rows, (at[1] + moves[at][1] + a.board.Cols) % a.board.Cols}
	}
	a.units = slices.DeleteFunc(a.units, func(at gridmap.Pos) bool { return slices.Contains(turn.Deaths, [3]int{at[0], at[1], a.seat}) })
	for _, spawn := range turn.Spawns {
		if spawn[2] == a.seat {
			a.units = append(a.units, gridmap.Pos{spawn[0], spawn[1]})
		}
	}
	a.collected += len(turn.Collected[a.seat])
	return nil
}

func (a *army) dist2(from, to gridmap.Pos) int {
	rows, cols := max(from[0]-to[0], to[0]-from[0]), max(from[1]-to[1], to[1]-from[1])
	rows, cols = min(rows, a.board.Rows-rows), min(cols, a.board.Cols-cols)
	return rows*rows + cols*cols
}

func (a *army) isForward(unit gridmap.Pos) bool {
	own, other := math.MaxInt, math.MaxInt
	for _, core := range a.board.Cores {
		if core.Owner == a.seat {
			own = min(own, a.dist2(unit, core.Pos))
		} else {
			other = min(other, a.dist2(unit, core.Pos))
		}
	}
	return other < own
}

func (a *army) hasFriend(unit gridmap.Pos) bool {
	return slices.ContainsFunc(a.units, func(friend gridmap.Pos) bool { return friend != unit && a.dist2(unit, friend) <= friendRadius2 })
}
