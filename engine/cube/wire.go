package cube

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/internal/records"
)

// SetURL sets the URL that appears in the seat's requests.
func (m *Match) SetURL(seat engine.Seat, url string) { m.urls[seat] = url }

// AppendRequest appends the body that a bot is sent.
func (m *Match) AppendRequest(dst []byte, seat engine.Seat, _ engine.Dialect) []byte {
	dst = records.Append(append(dst, `{"currentPlayer":{"name":`...), m.names[seat])
	dst = records.Append(append(dst, `,"url":`...), m.urls[seat])
	return m.appendView(append(dst, "},"...))
}

// AppendView appends the part of a request that is the same for all bots, as one object.
func (m *Match) AppendView(dst []byte) []byte { return m.appendView(append(dst, '{')) }

func (m *Match) appendView(dst []byte) []byte {
	living := m.Living()
	dst = records.Append(append(dst, `"gameInfo":{"id":`...), m.id)
	dst = fmt.Appendf(dst, `,"edgeLength":%d,"numOfTasksPerTick":%d,"numOfBotsInPlay":%d,"currentTick":%d},"players":`,
		m.now.Config.Edge, m.now.Config.Plan, len(living), m.now.Tick)
	players := make([]Position, len(living))
	for i, seat := range living {
		at := m.now.Bots[seat].At
		players[i] = Position{m.names[seat], at[0], at[1], at[2]}
	}
	dst = append(records.Append(dst, players), `,"items":[`...)
	for i, bomb := range m.now.Bombs {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(bomb.appendKeys(append(dst, '{')), `,"type":"BOMB"}`...)
	}
	return append(dst, "]}"...)
}

func (c Cell) appendKeys(dst []byte) []byte {
	for axis, key := range [3]string{`"x":`, `,"y":`, `,"z":`} {
		dst = strconv.AppendInt(append(dst, key...), int64(c[axis]), 10)
	}
	return dst
}

// Order reads a bot's plan.
func (m *Match) Order(seat engine.Seat, reply []byte, _ engine.Dialect) ([]engine.Ignored, error) {
	if !json.Valid(reply) {
		return nil, engine.ErrJSON
	}
	var entries []json.RawMessage
	length := m.now.Config.Plan
	if json.Unmarshal(reply, &entries) != nil || entries == nil {
		return nil, fmt.Errorf("%w: it must be a list of tasks", engine.ErrSchema)
	} else if len(entries) != length {
		return nil, fmt.Errorf("%w: numOfTasksPerTick is %d, and the plan's length is %d", engine.ErrSchema, length, len(entries))
	}
	plan, unknown := make([]task, length), 0
	for i, entry := range entries {
		if err := plan[i].UnmarshalJSON(entry); err != nil {
			return nil, fmt.Errorf("%w: task %d %w", engine.ErrSchema, i+1, err)
		}
		if plan[i].isUnknown {
			unknown++
		}
	}
	m.accept(seat, plan)
	if unknown > 0 {
		return []engine.Ignored{{Reason: "unknown task", Count: unknown}}, nil
	}
	return nil, nil
}

func (m *Match) accept(seat engine.Seat, plan []task) {
	if m.coming.Moves == nil {
		m.coming.Moves = map[engine.Seat][]task{}
	}
	m.coming.Moves[seat] = plan
}

// task is a move, a bomb, or else a wait.
type task struct {
	direction         string
	isBomb, isUnknown bool
	target            Cell
}

func (t task) stepFrom(cell Cell) Cell {
	axis := t.direction[1] - 'X'
	if t.direction[0] == '+' {
		cell[axis]++
	} else {
		cell[axis]--
	}
	return cell
}

func (t task) MarshalJSON() ([]byte, error) {
	switch {
	case t.direction != "":
		return []byte(`{"task":"MOVE","direction":"` + t.direction + `"}`), nil
	case t.isBomb:
		return append(t.target.appendKeys([]byte(`{"task":"BOMB",`)), '}'), nil
	}
	return []byte(`{"task":"NOOP"}`), nil
}

func (t *task) UnmarshalJSON(text []byte) error {
	// This is a map because a struct would accept its keys in any letter case.
	var fields map[string]json.RawMessage
	var name *string
	if json.Unmarshal(text, &fields) != nil || json.Unmarshal(fields["task"], &name) != nil || name == nil {
		return errors.New(`must be an object with a "task"`)
	}
	*t = (task{})
	switch *name {
	case "MOVE":
		_ = json.Unmarshal(fields["direction"], &t.direction) // Any value other than a string leaves it empty.
		t.direction = strings.ToUpper(t.direction)
		if d := t.direction; len(d) != 2 || d[0] != '+' && d[0] != '-' || d[1] < 'X' || d[1] > 'Z' {
			return errors.New("needs a direction: +X, -X, +Y, -Y, +Z or -Z")
		}
	case "BOMB", "PLACE_BOMB":
		for axis, key := range [3]string{"x", "y", "z"} {
			t.target[axis], t.isBomb = ParseWhole(fields[key])
			if !t.isBomb {
				return errors.New("needs x, y and z, each a whole number from 0")
			}
		}
	default:
		t.isUnknown = *name != "NOOP"
	}
	return nil
}

// ParseWhole reads a whole number that is 0 or more. In the protocol, 2, 2.0 and "2" are the same.
func ParseWhole(value json.RawMessage) (int, bool) {
	text := string(value)
	_ = json.Unmarshal(value, &text) // This removes the quotes of a string, and leaves other values as they are.
	text = strings.TrimSpace(text)
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.ContainsAny(text, "xX_") || !(number >= 0 && number < 1<<53) || number != math.Trunc(number) {
		return 0, false
	}
	return int(number), true
}
