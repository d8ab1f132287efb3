package chase

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase/maze"
	"github.com/aicodebattle/acb/engine/internal/records"
)

type record struct {
	Moves map[engine.Seat][]string `json:"moves,omitempty"`
	// Errors has the codes of the errors that the next state describes in words.
	Errors []string `json:"errors,omitempty"`
	Player [2]int   `json:"player"`
	// Threats has x, y and facing for each threat, in the ticks in which they act.
	Threats [][3]int `json:"threats,omitempty"`
	Caught  bool     `json:"caught,omitempty"`
	Scores  [1]int   `json:"scores"`
}

// progress is the part of a position that maze.State does not hold.
type progress struct {
	Errors   []string `json:"errors"`
	Captures int      `json:"captures"`
}

type savedRun struct {
	progress
	Tick    uint16        `json:"tick"`
	Player  maze.Tile     `json:"player"`
	Threats []maze.Threat `json:"threats"`
}

// command is the outcome of a bot's actions for one tick: the move to make, and the error codes.
type command struct {
	move   maze.Direction
	errors []string
}

type run struct {
	config config
	maze   *maze.Maze
	text   wireText
	state  maze.State
	progress
	// command is nil until this tick has one.
	command *command
	last    record
}

func (r *run) Turn() int { return int(r.state.Tick) - 1 }

func (r *run) isCaught() bool { return r.config.Capture && r.Captures > 0 }

func (r *run) Asks(engine.Seat) bool { return !r.isCaught() && r.Turn() < r.config.MaxTicks }

func (r *run) Step() {
	c, tick := command{maze.Stay, []string{noCommand}}, int(r.state.Tick)
	if r.command != nil {
		c = *r.command
	}
	r.command = nil
	r.Errors = c.errors
	r.last = record{Errors: c.errors, Scores: [1]int{scoreAfter(tick)}}
	to := r.maze.Next(r.state.Player, c.move)
	if to != r.state.Player {
		r.last.Moves = map[engine.Seat][]string{0: {maze.DirectionNames[c.move]}}
	}
	r.last.Player[0], r.last.Player[1] = r.maze.XY(to)
	r.last.Caught = r.config.Strict && r.maze.Threatened(&r.state, to)
	if r.last.Caught && r.config.Capture {
		r.state.Player = to
		r.state.Tick++ // The game ends before the threats act.
	} else {
		caughtAfterMove := r.maze.Advance(&r.state, c.move)
		r.last.Caught = r.last.Caught || caughtAfterMove
		if maze.Active(tick) {
			r.recordThreats()
		}
	}
	if r.last.Caught {
		r.Captures++
	}
}

func (r *run) threats() []maze.Threat { return r.state.Threats[:len(r.maze.Styles)] }

func (r *run) recordThreats() {
	for _, threat := range r.threats() {
		x, y := r.maze.XY(threat.At)
		r.last.Threats = append(r.last.Threats, [3]int{x, y, int(threat.Facing)})
	}
}

func (r *run) Result() *engine.Result {
	if r.Asks(0) {
		return nil
	}
	result := &engine.Result{Condition: tickLimit, Places: []int{1}, Scores: []int{scoreAfter(r.Turn())}, Tallies: map[string][]int{"captures": {r.Captures}}}
	if r.isCaught() {
		result.Condition = caught
	}
	return result
}

func (r *run) AppendRecord(dst []byte) []byte { return records.Append(dst, r.last) }

func (r *run) Redo(text []byte) error {
	return records.Redo(text, func(recorded record) (record, error) {
		if !areErrorCodes(recorded.Errors) {
			return record{}, errors.New("errors has an unknown code, or too many")
		}
		r.command = &command{maze.Stay, recorded.Errors}
		for d, name := range maze.DirectionNames {
			if slices.Contains(recorded.Moves[0], name) {
				r.command.move = maze.Direction(d)
			}
		}
		r.Step()
		return r.last, nil
	})
}

func areErrorCodes(codes []string) bool {
	return len(codes) <= mostErrors && !slices.ContainsFunc(codes, func(code string) bool { return errorWords[code] == "" })
}

// fits reports whether this match can continue from a saved position.
func (r *run) fits(saved savedRun) bool {
	isInvalid := func(t maze.Threat) bool { return int(max(t.At, t.Goal)) >= r.maze.Floor() || t.Facing >= maze.Stay }
	return saved.Tick >= 1 && int(saved.Tick) <= r.config.MaxTicks+1 && int(saved.Player) < r.maze.Floor() && saved.Captures >= 0 &&
		len(saved.Threats) == len(r.maze.Styles) && !slices.ContainsFunc(saved.Threats, isInvalid) && areErrorCodes(saved.Errors)
}

func (r *run) Snapshot() (json.RawMessage, error) {
	return json.Marshal(savedRun{r.progress, r.state.Tick, r.state.Player, r.threats()})
}
