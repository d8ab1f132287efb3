package niche

import (
	"encoding/json"
	"testing"

	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
)

func TestAStyleIsReadFromTheTurns(t *testing.T) {
	r := &replay.Replay{Header: replay.Header{
		Config: json.RawMessage(`{"energy_interval":3}`),
		Map:    json.RawMessage(`{"rows":10,"cols":10,"energy_nodes":[[1,1],[6,6]],"cores":[{"pos":[0,0],"owner":1},{"pos":[5,0],"owner":0}]}`),
	}}
	for _, turn := range []string{
		`{"moves":{"1":[{"from":[0,0],"dir":"N"}]},"spawns":[[0,0,1]]}`,
		`{"moves":{"1":[{"from":[9,0],"dir":"N"},{"from":[0,0],"dir":"S"}]},"energy_collected":{"1":[[1,1]]}}`,
		`{"moves":{"1":[{"from":[8,0],"dir":"N"}]},"spawns":[[0,0,1]]}`,
		`{"deaths":[[1,0,1]]}`,
		`{"moves":{"1":[{"from":[7,0],"dir":"N"}]}}`,
		`{}`,
	} {
		r.Turns = append(r.Turns, json.RawMessage(turn))
	}
	for seat, want := range []Style{{0, 0, 0.25, 0}, {0.25, 0.25, 0.5, 0.5}} {
		if got, err := Measure(r, seat); got != want || err != nil {
			t.Errorf("seat %d: got %+v, %v", seat, got, err)
		}
	}
}

func TestEachFigureHasItsOwnThreeLevels(t *testing.T) {
	got := Style{high.Aggression, low.Economy, low.Exploration - 0.001, 1}.Niche()
	if got != (published.Niche{Aggression: 2, Economy: 1, Formation: 2}) || Describe(got) != "high aggression, middle economy, low exploration, high formation" {
		t.Errorf("got %+v: %s", got, Describe(got))
	}
}
