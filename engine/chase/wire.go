package chase

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase/maze"
	"github.com/aicodebattle/acb/engine/internal/records"
)

// The codes of the errors that a state lists.
const (
	noCommand   = "no_command"
	noActions   = "no_actions"
	unknownType = "unknown_type"
	noTarget    = "no_target"
	wallTarget  = "wall_target"
	farTarget   = "unreachable_target"
	ownTarget   = "own_target"

	mostErrors = 100
)

var errorWords = map[string]string{
	noCommand:   "no valid command for the tick came in time",
	noActions:   "the command has no list of actions",
	unknownType: "an action's type is not MOVE_LEFT, MOVE_RIGHT, MOVE_UP, MOVE_DOWN or MOVE_TO",
	noTarget:    "MOVE_TO has no position with numbers x and y",
	wallTarget:  "MOVE_TO names a wall, or a tile off the map",
	farTarget:   "MOVE_TO names a tile to which there is no way",
	ownTarget:   "MOVE_TO names the player's own tile",
}

// wireText is the part of a state that never changes.
type wireText struct{ beforeThreats, beforePosition, beforeDistances []byte }

func newWireText(m *maze.Maze, setup engine.Setup) (text wireText) {
	tiles := appendByColumn(nil, m, `"WALL"`, func(dst []byte, _ maze.Tile) []byte { return append(dst, `"EMPTY"`...) })
	text.beforeThreats = fmt.Appendf(nil, `,"constants":{},"map":{"width":%d,"height":%d,"tiles":%s},"threats":[`, m.Width, m.Height, tiles)
	text.beforePosition = fmt.Appendf(nil, `],"yourCharacter":{"id":%s,"teamId":%s,"position":`, records.Append(nil, setup.MatchID), records.Append(nil, setup.Names[0]))
	text.beforeDistances = append(appendPosition([]byte(`,"alive":true,"spawnPoint":`), m, m.Start().Player), `,"distances":`...)
	return text
}

func appendByColumn(dst []byte, m *maze.Maze, wall string, appendFloor func([]byte, maze.Tile) []byte) []byte {
	dst = append(dst, '[')
	for x := range m.Width {
		dst = append(dst, '[')
		for y := range m.Height {
			if tile, floor := m.At(x, y); floor {
				dst = append(appendFloor(dst, tile), ',')
			} else {
				dst = append(append(dst, wall...), ',')
			}
		}
		dst = append(dst[:len(dst)-1], "],"...)
	}
	return append(dst[:len(dst)-1], ']')
}

func appendPosition(dst []byte, m *maze.Maze, at maze.Tile) []byte {
	x, y := m.XY(at)
	return fmt.Appendf(dst, `{"x":%d,"y":%d}`, x, y)
}

func (r *run) AppendRequest(dst []byte, _ engine.Seat, _ engine.Dialect) []byte {
	words := make([]string, len(r.Errors))
	for i, code := range r.Errors {
		words[i] = errorWords[code]
	}
	dst = fmt.Appendf(dst, `{"type":"TICK","tick":%d,"currentTickNumber":%[1]d,"lastTickErrors":`, r.state.Tick)
	dst = append(records.Append(dst, words), r.text.beforeThreats...)
	for i, threat := range r.threats() {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = fmt.Appendf(appendPosition(append(dst, `{"position":`...), r.maze, threat.At), `,"direction":"%s","personality":"%s","style":"%s"}`,
			maze.DirectionNames[threat.Facing], maze.Personality(int(r.state.Tick)), maze.StyleNames[r.maze.Styles[i]])
	}
	dst = append(appendPosition(append(dst, r.text.beforePosition...), r.maze, r.state.Player), r.text.beforeDistances...)
	distances := r.maze.Distances(r.state.Player)
	dst = appendByColumn(dst, r.maze, "null", func(dst []byte, tile maze.Tile) []byte {
		if distances[tile] < 0 {
			return append(dst, "null"...)
		}
		return strconv.AppendInt(dst, int64(distances[tile]), 10)
	})
	return append(dst, "}}"...)
}

func (r *run) Order(_ engine.Seat, reply []byte, _ engine.Dialect) ([]engine.Ignored, error) {
	// The only other possible error is a number too large for a float64. That number is skipped, and the rest is
	// still read.
	var parsed any
	if errors.As(json.Unmarshal(reply, &parsed), new(*json.SyntaxError)) {
		return nil, engine.ErrJSON
	}
	fields, _ := parsed.(map[string]any)
	if fields["type"] != "COMMAND" || fields["tick"] != float64(r.state.Tick) {
		return nil, fmt.Errorf(`%w: it must be {"type":"COMMAND","tick":T,"actions":[…]}, with the tick of the state`, engine.ErrSchema)
	}
	r.command = &command{move: maze.Stay}
	var ignored []engine.Ignored
	skip := func(code string) {
		if len(r.command.errors) < mostErrors {
			r.command.errors = append(r.command.errors, code)
		}
		if i := slices.IndexFunc(ignored, func(known engine.Ignored) bool { return known.Reason == errorWords[code] }); i >= 0 {
			ignored[i].Count++
		} else {
			ignored = append(ignored, engine.Ignored{Reason: errorWords[code], Count: 1})
		}
	}
	actions, listed := fields["actions"].([]any)
	if !listed {
		skip(noActions)
	}
	for _, action := range actions {
		if move, errorCode := r.try(action); errorCode != "" {
			skip(errorCode)
		} else if r.command.move == maze.Stay && r.maze.Next(r.state.Player, move) != r.state.Player {
			r.command.move = move
		}
	}
	return ignored, nil
}

var moveTypes = []string{maze.Left: "MOVE_LEFT", maze.Right: "MOVE_RIGHT", maze.Up: "MOVE_UP", maze.Down: "MOVE_DOWN"}

// try returns an action's step, or the code of its error.
func (r *run) try(action any) (_ maze.Direction, errorCode string) {
	fields, _ := action.(map[string]any)
	kind, _ := fields["type"].(string)
	if d := slices.Index(moveTypes, kind); d >= 0 {
		return maze.Direction(d), ""
	} else if kind != "MOVE_TO" {
		return maze.Stay, unknownType
	}
	position, _ := fields["position"].(map[string]any)
	x, hasX := position["x"].(float64)
	y, hasY := position["y"].(float64)
	// Halves round up, as in JavaScript.
	round := func(number float64) int { return int(max(-1, min(math.Floor(number+0.5), maze.MaxSide))) }
	goal, floor := r.maze.At(round(x), round(y))
	switch step := r.maze.Toward(r.state.Player, goal); {
	case !hasX || !hasY:
		return maze.Stay, noTarget
	case !floor:
		return maze.Stay, wallTarget
	case goal == r.state.Player:
		return maze.Stay, ownTarget
	case step == maze.Stay:
		return maze.Stay, farTarget
	default:
		return step, ""
	}
}
