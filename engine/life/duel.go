package life

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/internal/records"
	"github.com/aicodebattle/acb/engine/life/board"
)

// Cell is x and y.
type Cell [2]int

func (c Cell) onBoard() bool { return min(c[0], c[1]) >= 0 && max(c[0], c[1]) < board.Size }

type record struct {
	// Moves has the cells that took effect.
	Moves   map[engine.Seat][]Cell `json:"moves,omitempty"`
	Forfeit *engine.Seat           `json:"forfeit,omitempty"`
	TimeUp  bool                   `json:"time_up,omitempty"`
	// Scores are the counts at the last generation.
	Scores [2]int `json:"scores"`
}

// progress is a position without its board.
type progress struct {
	Turn   int    `json:"turn"`
	Counts [2]int `json:"counts"`
	// HasLived is whether each side has ever had a cell.
	HasLived [2]bool `json:"has_lived"`
	// Planted has the cells of the last move that took effect.
	Planted   []Cell       `json:"planted"`
	Condition string       `json:"condition,omitempty"`
	Forfeit   *engine.Seat `json:"forfeit,omitempty"`
}

type savedDuel struct {
	progress
	Board string `json:"board"`
}

// Duel is a game in progress.
type Duel struct {
	id     string
	names  []string
	config config
	board  *board.Board
	now    progress
	// move is nil until the side to move has given one.
	move         []Cell
	coming, last record
}

// Turn is the number of moves made.
func (d *Duel) Turn() int { return d.now.Turn }

// Generation counts from 1, the empty board on which the first moves are made.
func (d *Duel) Generation() int { return d.now.Turn/2 + 1 }

// Mover is the side whose turn it is.
func (d *Duel) Mover() engine.Seat { return engine.Seat((d.config.First + d.now.Turn) % 2) }

// Asks is true for the side whose turn it is. A game of one generation has no moves.
func (d *Duel) Asks(seat engine.Seat) bool {
	return d.now.Condition == "" && seat == d.Mover() && d.config.MaxGenerations > 1
}

// Planted has the cells of the last move that took effect.
func (d *Duel) Planted() []Cell { return d.now.Planted }

// Propose sets the move of the side whose turn it is. If any cell is invalid, the move is rejected as a whole.
func (d *Duel) Propose(cells []Cell) error {
	if len(cells) > MaxCells {
		return fmt.Errorf("%w: it names %d cells, and %d is the most", engine.ErrSchema, len(cells), MaxCells)
	}
	for _, cell := range cells {
		if !cell.onBoard() {
			return fmt.Errorf("%w: x and y run from 0 to %d", engine.ErrSchema, board.Size-1)
		}
	}
	d.move = append([]Cell{}, cells...)
	return nil
}

// Forfeit makes the next Step end the game as a loss for that side, even if it is not that side's turn.
func (d *Duel) Forfeit(seat engine.Seat) { d.coming.Forfeit = &seat }

// TimeUp makes the next Step end the game, if that Step completes a round.
func (d *Duel) TimeUp() { d.coming.TimeUp = d.now.Turn%2 == 1 }

// Step applies the move, and after the second side's move it advances a generation.
func (d *Duel) Step() {
	mover := d.Mover()
	if d.Asks(mover) && d.move == nil && d.coming.Forfeit == nil {
		d.Forfeit(mover)
	}
	d.now.Turn++
	d.now.Planted = nil
	switch {
	case d.coming.Forfeit != nil:
		d.now.Condition, d.now.Forfeit = forfeit, d.coming.Forfeit
	case d.config.MaxGenerations == 1:
		d.now.Condition = generationLimit
	default:
		d.plant(mover)
		if d.now.Turn%2 == 0 {
			d.board.Step()
			d.now.Counts = [2]int{d.board.Count(0), d.board.Count(1)}
			d.now.Condition = d.ending()
		}
	}
	d.coming.Scores = d.now.Counts
	d.last = d.coming
	d.coming = record{}
	d.move = nil
}

func (d *Duel) plant(mover engine.Seat) {
	for _, cell := range d.move {
		if d.board.Plant(int(mover), cell[0], cell[1]) {
			d.now.Planted = append(d.now.Planted, cell)
		}
	}
	if d.now.Planted != nil {
		d.now.HasLived[mover] = true
		d.coming.Moves = map[engine.Seat][]Cell{mover: d.now.Planted}
	}
}

func (d *Duel) ending() (condition string) {
	counts := d.now.Counts
	wiped := [2]bool{counts[0] == 0 && d.now.HasLived[0], counts[1] == 0 && d.now.HasLived[1]}
	switch {
	case wiped[0] && wiped[1]:
		return bothWipedOut
	case wiped[0] && counts[1] > 0, wiped[1] && counts[0] > 0:
		return wipedOut
	case d.coming.TimeUp:
		return timeLimit
	case d.Generation() >= d.config.MaxGenerations:
		return generationLimit
	}
	return ""
}

// Result scores a side that forfeits as 0, and places it last whatever the other's score.
func (d *Duel) Result() *engine.Result {
	if d.now.Condition == "" {
		return nil
	}
	scores, counts := d.now.Counts, d.now.Counts
	rankBy := scores
	if offender := d.now.Forfeit; offender != nil {
		scores[*offender], rankBy[*offender] = 0, -1
	}
	return &engine.Result{
		Condition: d.now.Condition, Scores: scores[:], Tallies: map[string][]int{"cells": counts[:]},
		Places: engine.Rank(2, func(a, b engine.Seat) int { return rankBy[a] - rankBy[b] }),
	}
}

// AppendRequest appends the complete position, so that a bot needs no memory.
func (d *Duel) AppendRequest(dst []byte, seat engine.Seat, _ engine.Dialect) []byte {
	dst = records.Append(append(dst, `{"match_id":`...), d.id)
	dst = records.Append(append(dst, `,"opponent":`...), d.names[1-seat])
	dst = fmt.Appendf(dst, `,"turn":%d,"generation":%d,"max_generations":%d,"first":%t,"size":%d,"max_cells":%d,"your_cells":%d,"enemy_cells":%d`,
		d.now.Turn, d.Generation(), d.config.MaxGenerations, int(seat) == d.config.First, board.Size, MaxCells, d.board.Count(int(seat)), d.board.Count(int(1-seat)))
	dst = records.Append(append(dst, `,"enemy_move":`...), append([]Cell{}, d.now.Planted...))
	return append(d.board.AppendRLE(append(dst, `,"board":"`...), int(seat)), `"}`...)
}

// Order reads a reply of the form {"cells":[[x,y],…]}.
func (d *Duel) Order(_ engine.Seat, reply []byte, _ engine.Dialect) ([]engine.Ignored, error) {
	if !json.Valid(reply) {
		return nil, engine.ErrJSON
	}
	errShape := fmt.Errorf(`%w: it must be {"cells":[[x,y],…]}, with whole numbers`, engine.ErrSchema)
	// This is a map because a struct would accept its key in any letter case.
	var move map[string]json.RawMessage
	// A null list is a pass, as that is how some languages write an empty one.
	var pairs [][]*float64
	if json.Unmarshal(reply, &move) != nil || json.Unmarshal(move["cells"], &pairs) != nil {
		return nil, errShape
	}
	cells := make([]Cell, len(pairs))
	for i, pair := range pairs {
		if len(pair) != 2 {
			return nil, errShape
		}
		for axis, number := range pair {
			if number == nil || *number != math.Trunc(*number) {
				return nil, errShape
			}
			cells[i][axis] = int(max(-1, min(*number, board.Size)))
		}
	}
	if err := d.Propose(cells); err != nil {
		return nil, err
	}
	return d.ignoredCells(), nil
}

func (d *Duel) ignoredCells() []engine.Ignored {
	newCells := map[Cell]bool{}
	for _, cell := range d.move {
		if _, alive := d.board.Owner(cell[0], cell[1]); !alive {
			newCells[cell] = true
		}
	}
	if len(newCells) == len(d.move) {
		return nil
	}
	return []engine.Ignored{{Reason: "the cell is alive already", Count: len(d.move) - len(newCells)}}
}

// AppendRecord appends the last move's entry.
func (d *Duel) AppendRecord(dst []byte) []byte { return records.Append(dst, d.last) }

// Redo plays a move from its entry.
func (d *Duel) Redo(text []byte) error {
	return records.Redo(text, func(recorded record) (record, error) {
		if !isSeatOrNil(recorded.Forfeit) {
			return record{}, errors.New("forfeit names no seat")
		}
		d.coming.Forfeit = recorded.Forfeit
		if recorded.TimeUp {
			d.TimeUp()
		}
		err := d.Propose(recorded.Moves[d.Mover()])
		d.Step()
		return d.last, err
	})
}

func isSeatOrNil(seat *engine.Seat) bool { return seat == nil || *seat == 0 || *seat == 1 }

// Snapshot saves the position.
func (d *Duel) Snapshot() (json.RawMessage, error) {
	return json.Marshal(savedDuel{d.now, string(d.board.AppendRLE(nil, 0))})
}
