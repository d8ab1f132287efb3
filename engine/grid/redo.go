package grid

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
)

// record is a replay's entry for one turn.
type record struct {
	Moves map[seatID][]struct {
		From []int  `json:"from"`
		Dir  string `json:"dir"`
	} `json:"moves"`
	Deaths    [][]int            `json:"deaths"`
	Captures  [][]int            `json:"captures"`
	Collected map[seatID][][]int `json:"energy_collected"`
	Denied    [][]int            `json:"energy_denied"`
	Spawns    [][]int            `json:"spawns"`
	Charged   [][]int            `json:"energy_spawned"`
	Scores    []int              `json:"scores"`
}

func (s *state) Redo(text []byte) error {
	// In the original match each seat was sent this position. The players that it saw there decide the player numbers
	// in its later requests.
	for seat := range seatID(len(s.players)) {
		if !s.hasMetEveryone(seat) {
			s.look(seat)
		}
	}
	if !s.orderAsWritten(text) {
		if err := s.orderAsRecorded(text); err != nil {
			return err
		}
	}
	s.Step()
	s.redone = s.AppendRecord(s.redone[:0])
	if bytes.Equal(s.redone, text) {
		return nil
	}
	recorded, err := parseRecord(text)
	if err != nil {
		return err
	}
	played, err := parseRecord(s.redone)
	if err != nil {
		return err
	}
	return compareFacts(recorded.facts(), played.facts())
}

func parseRecord(text []byte) (r record, err error) {
	err = json.Unmarshal(text, &r)
	if err != nil {
		err = fmt.Errorf("not a turn's entry: %w", err)
	}
	return r, err
}

// orderAsWritten is the fast path. It applies the moves of a record that begins exactly as AppendRecord writes it,
// and reports false for any other text.
func (s *state) orderAsWritten(text []byte) bool {
	c := cursor{text: text}
	for seats := c.skip(`{"moves":{"`); seats; seats = c.skip(`],"`) {
		seat := c.number()
		c.expect(`":[`)
		for more := c.skip(`{"from":[`); more; more = c.skip(`,{"from":[`) {
			row := c.number()
			c.expect(",")
			col := c.number()
			c.expect(`],"dir":"`)
			dir := c.direction()
			c.expect(`"}`)
			if c.failed || seat >= len(s.players) {
				return false
			} else if u := s.unitOf(seatID(seat), row, col); u != nil {
				u.order = dir
			}
		}
	}
	return c.at > 0 && !c.failed && c.skip("]}")
}

func (s *state) orderAsRecorded(text []byte) error {
	for i := range s.units {
		s.units[i].order = stay
	}
	recorded, err := parseRecord(text)
	if err != nil {
		return err
	}
	for seat, moves := range recorded.Moves {
		for _, move := range moves {
			if len(move.From) != 2 {
				continue
			}
			if u := s.unitOf(seat, move.From[0], move.From[1]); u != nil {
				u.order = parseDirection([]byte(move.Dir))
			}
		}
	}
	return nil
}

// facts lists what a record states, so that a comparison of records ignores order and spacing.
func (r record) facts() []string {
	var facts []string
	state := func(part string, items ...[]int) {
		for _, item := range items {
			facts = append(facts, fmt.Sprint(part, " ", item))
		}
	}
	for seat, moves := range r.Moves {
		for _, move := range moves {
			state(fmt.Sprintf("moves: seat %d going %.8q from", seat, move.Dir), move.From)
		}
	}
	for seat, nodes := range r.Collected {
		state(fmt.Sprintf("energy_collected: seat %d at", seat), nodes...)
	}
	state("deaths:", r.Deaths...)
	state("captures:", r.Captures...)
	state("energy_denied:", r.Denied...)
	state("spawns:", r.Spawns...)
	state("energy_spawned:", r.Charged...)
	state("scores:", r.Scores)
	slices.Sort(facts)
	return facts
}

func compareFacts(recorded, played []string) error {
	extra, missing := firstNotIn(recorded, played), firstNotIn(played, recorded)
	switch {
	case extra != "" && missing != "":
		return fmt.Errorf("the replay has {%s}, but the rules give {%s}", extra, missing)
	case extra != "":
		return fmt.Errorf("the replay has {%s}, which the rules do not give", extra)
	case missing != "":
		return fmt.Errorf("the rules give {%s}, which the replay lacks", missing)
	}
	return nil
}

// firstNotIn returns the first of the sorted facts that others holds less often, or "".
func firstNotIn(facts, others []string) string {
	for _, fact := range facts {
		i, found := slices.BinarySearch(others, fact)
		if !found {
			return fact
		}
		others = others[i+1:]
	}
	return ""
}
