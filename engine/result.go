package engine

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Result is how a match ended. Its slices are indexed by seat.
type Result struct {
	Condition string
	// Places count from 1, and seats that tie share a place (1, 1, 3).
	Places []int
	Scores []int
	// Tallies are a game's other totals. In JSON, "kills" is written as "final_kills".
	Tallies map[string][]int
}

const tallyPrefix = "final_"

// Winner returns the seat in first place. It reports false if first place is shared or empty.
func (r Result) Winner() (Seat, bool) {
	first := slices.Index(r.Places, 1)
	if first < 0 || slices.Contains(r.Places[first+1:], 1) {
		return 0, false
	}
	return Seat(first), true
}

// Rank returns the place of each seat. compare is positive when a did better than b.
func Rank(seats int, compare func(a, b Seat) int) []int {
	places := make([]int, seats)
	for seat := range Seat(seats) {
		places[seat] = 1
		for other := range Seat(seats) {
			if compare(other, seat) > 0 {
				places[seat]++
			}
		}
	}
	return places
}

// WrittenResult is a Result as a replay file stores it. The file also names a winner, which may contradict the
// places.
type WrittenResult struct {
	Result
	StatedWinner *Seat
}

type resultHead struct {
	Winner    *Seat  `json:"winner"`
	Condition string `json:"condition"`
	Places    []int  `json:"places"`
	Scores    []int  `json:"final_scores"`
}

// Written returns the result as a replay holds it.
func (r Result) Written() WrittenResult {
	if seat, ok := r.Winner(); ok {
		return WrittenResult{r, &seat}
	}
	return WrittenResult{Result: r}
}

// MarshalJSON writes the tallies beside the other keys.
func (w WrittenResult) MarshalJSON() ([]byte, error) {
	out, err := json.Marshal(resultHead{w.StatedWinner, w.Condition, w.Places, w.Scores})
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(w.Tallies)) {
		tally, err := json.Marshal(map[string][]int{tallyPrefix + name: w.Tallies[name]})
		if err != nil {
			return nil, err
		}
		out = append(append(bytes.TrimSuffix(out, []byte("}")), ','), tally[1:]...)
	}
	return out, nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (w *WrittenResult) UnmarshalJSON(data []byte) error {
	var head resultHead
	if err := json.Unmarshal(data, &head); err != nil {
		return err
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(data, &fields); err != nil {
		return err
	}
	tallies := map[string][]int{}
	for key, value := range fields {
		if name, ok := strings.CutPrefix(key, tallyPrefix); ok && name != "scores" {
			var tally []int
			if err := json.Unmarshal(value, &tally); err != nil {
				return err
			}
			tallies[name] = tally
		}
	}
	*w = WrittenResult{Result{head.Condition, head.Places, head.Scores, tallies}, head.Winner}
	return nil
}
