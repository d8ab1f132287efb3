package cube

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/aicodebattle/acb/engine"
)

// Position is where a bot stands.
type Position struct {
	Name string `json:"name,omitempty"`
	X    int    `json:"x"`
	Y    int    `json:"y"`
	Z    int    `json:"z"`
}

// start is a Position that a user may have written. A coordinate that is null or left out is an error, and is not
// read as 0.
type start Position

func (s start) cell() Cell { return Cell{s.X, s.Y, s.Z} }

func (s *start) UnmarshalJSON(text []byte) error {
	var given struct {
		Name    string
		X, Y, Z json.RawMessage
	}
	err := decodeStrictly(text, &given)
	x, hasX := ParseWhole(given.X)
	y, hasY := ParseWhole(given.Y)
	z, hasZ := ParseWhole(given.Z)
	*s = (start{given.Name, x, y, z})
	if err != nil || !hasX || !hasY || !hasZ {
		return fmt.Errorf("the start %.80s needs x, y and z, each a whole number from 0, and may have a name", bytes.Join(bytes.Fields(text), nil))
	}
	return nil
}

// decodeStrictly refuses unknown keys. A decoder alone would ignore any text after the first value.
func decodeStrictly(text []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return cmp.Or(json.Unmarshal(text, new(json.RawMessage)), decoder.Decode(into))
}

// layout is a replay's map.
type layout struct {
	// Starts is in playing order. If the entries have no names, it is indexed by seat.
	Starts []start `json:"playerStartPositions"`
	// Seed is the random seed for the bots' new positions when the cube is resized.
	Seed uint64 `json:"seed,string"`
}

func (l layout) check(config Config, bots int) error {
	if len(l.Starts) != bots {
		return fmt.Errorf("playerStartPositions has %d cells for %d bots: give one for each", len(l.Starts), bots)
	}
	for i, s := range l.Starts {
		if !s.cell().inside(config.Edge) {
			return fmt.Errorf("playerStartPositions has %v, but x, y and z run from 0 to %d", s.cell(), config.Edge-1)
		}
		if slices.ContainsFunc(l.Starts[:i], func(other start) bool { return other.cell() == s.cell() }) {
			return fmt.Errorf("playerStartPositions has %v twice: give each bot a cell of its own", s.cell())
		}
	}
	return nil
}

// playingOrder returns the seat that each start belongs to.
func (l layout) playingOrder(names []string) (order []engine.Seat, _ error) {
	for i, s := range l.Starts {
		seat := engine.Seat(i)
		if s.Name != "" {
			seat = engine.Seat(slices.Index(names, s.Name))
		}
		if seat < 0 || slices.Contains(order, seat) {
			return nil, fmt.Errorf("playerStartPositions must name each player once, and %.40q is unknown or named twice", s.Name)
		}
		order = append(order, seat)
	}
	return order, nil
}
