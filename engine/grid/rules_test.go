package grid_test

import (
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// board draws the top left of a 30×30 map, with / between rows: # is a wall, e a node,
// and a letter that seat's core with its unit.
func board(drawing string) (refConfig, *gridmap.Map) {
	m := &gridmap.Map{ID: "drawn", Rows: 30, Cols: 30}
	for row, line := range strings.Split(drawing, "/") {
		for col, mark := range line {
			at := pos{row, col}
			switch {
			case mark == '#':
				m.Walls = append(m.Walls, at)
			case mark == 'e':
				m.EnergyNodes = append(m.EnergyNodes, at)
			case mark != '.':
				m.Cores = append(m.Cores, gridmap.Core{Pos: at, Owner: int(mark - 'A')})
				m.Players = max(m.Players, int(mark-'A')+1)
			}
		}
	}
	return refConfig{30, 30, 500, 49, 5, 3, 10}, m
}

type orders = map[pos]string

// far gives A and B a unit far from all others, so that the game continues.
const far = "////////////A.........B"

func TestRules(t *testing.T) {
	closeRange := func(c *refConfig) { c.Attack = 1 }
	cheap := func(c *refConfig) { c.Cost, c.Interval = 1, 1 }
	for _, tc := range []struct {
		name, board string
		tune        func(*refConfig)
		turns       []orders
		lastRecord  string
	}{
		{
			"both axes wrap", "A....A" + far, nil,
			[]orders{{{0, 0}: "W", {0, 5}: "N"}, {{0, 29}: "E", {29, 5}: "S"}},
			`{"moves":{"0":[{"from":[0,29],"dir":"E"},{"from":[29,5],"dir":"S"}]},"scores":[3,1]}`,
		},
		{"a wall stops a step", "A#" + far, nil, []orders{{{0, 0}: "E"}}, `{"scores":[2,1]}`},
		{
			"two units swap", "AA" + far, nil,
			[]orders{{{0, 0}: "E", {0, 1}: "W"}},
			`{"moves":{"0":[{"from":[0,0],"dir":"E"},{"from":[0,1],"dir":"W"}]},"scores":[3,1]}`,
		},
		{
			"friends collide", "AA" + far, nil,
			[]orders{{{0, 0}: "E"}},
			`{"moves":{"0":[{"from":[0,0],"dir":"E"}]},"deaths":[[0,1,0],[0,1,0]],"scores":[3,1]}`,
		},
		{
			"units that collide do not fight", "A.B/.A" + far, nil,
			[]orders{{{0, 0}: "E", {0, 2}: "W"}},
			`{"moves":{"0":[{"from":[0,0],"dir":"E"}],"1":[{"from":[0,2],"dir":"W"}]},"deaths":[[0,1,0],[0,1,1]],"scores":[3,2]}`,
		},
		{"one against one", "A.B" + far, nil, []orders{nil}, `{"deaths":[[0,0,0],[0,2,1]],"scores":[2,2]}`},
		{"one against two", "..B/A../..B" + far, nil, []orders{nil}, `{"deaths":[[1,0,0]],"scores":[2,3]}`},
		{"caught between two", "A.B.C" + far, nil, []orders{nil}, `{"deaths":[[0,2,1]],"scores":[2,2,1]}`},
		{"three sides", "..B/A.A/..C" + far, nil, []orders{nil}, `{"deaths":[[0,2,1],[2,2,2]],"scores":[3,2,1]}`},
		{"walls do not shield", "A#B" + far, nil, []orders{nil}, `{"deaths":[[0,0,0],[0,2,1]],"scores":[2,2]}`},
		{"just out of range", "A/./..B" + far, nil, []orders{nil}, `{"scores":[2,2]}`},
		{"combat across the wrap", "A...........................B" + far, nil, []orders{nil}, `{"deaths":[[0,0,0],[0,28,1]],"scores":[2,2]}`},
		{
			"a core is razed", "A.B" + far, closeRange,
			[]orders{{{0, 0}: "E", {0, 2}: "E"}, {{0, 1}: "E", {0, 3}: "E"}},
			`{"moves":{"0":[{"from":[0,1],"dir":"E"}],"1":[{"from":[0,3],"dir":"E"}]},"captures":[[0,2,0]],"scores":[4,1]}`,
		},
		{"a core is razed only once", "A.B" + far, closeRange, []orders{{{0, 0}: "E", {0, 2}: "E"}, {{0, 1}: "E", {0, 3}: "E"}, nil}, `{"scores":[4,1]}`},
		{
			"a unit that dies razes nothing", "AB" + far, closeRange,
			[]orders{{{0, 0}: "E", {0, 1}: "E"}},
			`{"moves":{"0":[{"from":[0,0],"dir":"E"}],"1":[{"from":[0,1],"dir":"E"}]},"deaths":[[0,1,0],[0,2,1]],"scores":[2,2]}`,
		},
		{"nodes charge on turn 0", "A/.e" + far, nil, []orders{nil}, `{"energy_spawned":[[1,1]],"scores":[2,1]}`},
		{"a diagonal collects, two tiles off does not", "A.e/.e" + far, nil, []orders{nil, nil}, `{"energy_collected":{"0":[[1,1]]},"scores":[2,1]}`},
		{"a contested node is lost", "A/.e/..B" + far, nil, []orders{nil, nil}, `{"energy_denied":[[1,1]],"scores":[2,2]}`},
		{"only empty nodes recharge", "A.e/.e" + far, nil, make([]orders, 11), `{"energy_spawned":[[1,1]],"scores":[2,1]}`},
		{
			"a unit on its core blocks spawning", "Ae" + far, cheap,
			[]orders{nil, nil},
			`{"energy_collected":{"0":[[0,1]]},"energy_spawned":[[0,1]],"scores":[2,1]}`,
		},
		{
			"energy is spent in the turn that it comes, in map order", "A...A/e" + far, cheap,
			[]orders{{{0, 0}: "E", {0, 4}: "E"}, nil},
			`{"energy_collected":{"0":[[1,0]]},"spawns":[[0,0,0]],"energy_spawned":[[1,0]],"scores":[3,1]}`,
		},
		{
			"the core that waited longest spawns next", "A...A/e" + far, cheap,
			[]orders{{{0, 0}: "E", {0, 4}: "E"}, nil, {{0, 0}: "N"}},
			`{"moves":{"0":[{"from":[0,0],"dir":"N"}]},"energy_collected":{"0":[[1,0]]},"spawns":[[0,4,0]],"energy_spawned":[[1,0]],"scores":[3,1]}`,
		},
	} {
		t.Run(tc.name, func(t *testing.T) {
			c, m := board(tc.board)
			if tc.tune != nil {
				tc.tune(&c)
			}
			state, record := start(t, c, m), ""
			for _, turn := range tc.turns {
				record = playTurn(t, state, m.Players, turn)
			}
			same(t, "record", record, tc.lastRecord)
		})
	}
}

func TestEndings(t *testing.T) {
	for _, tc := range []struct {
		name, board string
		orders      map[int]orders
		turns       int
		result      string
	}{
		{
			"sole survivor, with its bonus", "..B/A../..B", nil, 1,
			`{"winner":1,"condition":"sole_survivor","places":[2,1],"final_scores":[1,4],"final_bots":[0,2],"final_energy":[0,0],"final_kills":[0,1]}`,
		},
		{
			"annihilation is a draw whatever the score", "A.B......AA",
			map[int]orders{0: {{0, 9}: "E"}},
			1,
			`{"winner":null,"condition":"annihilation","places":[1,1],"final_scores":[3,1],"final_bots":[0,0],"final_energy":[0,0],"final_kills":[1,1]}`,
		},
		{
			"seats that lost earlier do not share the draw", "A..B......CC",
			map[int]orders{0: {{0, 10}: "E"}, 1: {{0, 0}: "E"}},
			2,
			`{"winner":null,"condition":"annihilation","places":[1,1,3],"final_scores":[1,1,2],"final_bots":[0,0,0],"final_energy":[0,0,0],"final_kills":[1,1,0]}`,
		},
		{
			"dominance at exactly 80%", "BBBB......A", nil, 100,
			`{"winner":1,"condition":"dominance","places":[2,1],"final_scores":[1,4],"final_bots":[1,4],"final_energy":[0,0],"final_kills":[0,0]}`,
		},
		{
			"dominance counts from when it begins", "BBBB......AAA",
			map[int]orders{7: {{0, 10}: "E"}},
			107,
			`{"winner":1,"condition":"dominance","places":[2,1],"final_scores":[3,4],"final_bots":[1,4],"final_energy":[0,0],"final_kills":[0,0]}`,
		},
		{
			"the dominance count resets below 80%", "BBBB......A",
			map[int]orders{99: {{0, 0}: "E"}},
			500,
			`{"winner":1,"condition":"turn_limit","places":[2,1],"final_scores":[1,4],"final_bots":[1,2],"final_energy":[0,0],"final_kills":[0,0]}`,
		},
		{
			"a tie in everything", "A.....B", nil, 500,
			`{"winner":null,"condition":"turn_limit","places":[1,1],"final_scores":[1,1],"final_bots":[1,1],"final_energy":[0,0],"final_kills":[0,0]}`,
		},
		{
			"energy breaks a tie", "A.....Be....C", nil, 500,
			`{"winner":1,"condition":"turn_limit","places":[2,1,2],"final_scores":[1,1,1],"final_bots":[1,1,1],"final_energy":[0,50,0],"final_kills":[0,0,0]}`,
		},
		{
			"units break a tie in energy", "AA....BB....CC",
			map[int]orders{0: {{0, 0}: "E"}},
			500,
			`{"winner":null,"condition":"turn_limit","places":[3,1,1],"final_scores":[2,2,2],"final_bots":[0,2,2],"final_energy":[0,0,0],"final_kills":[0,0,0]}`,
		},
	} {
		t.Run(tc.name, func(t *testing.T) {
			c, m := board(tc.board)
			state := start(t, c, m)
			for state.Result() == nil {
				playTurn(t, state, m.Players, tc.orders[state.Turn()])
			}
			same(t, "result", resultOf(state), tc.result)
			if state.Turn() != tc.turns {
				t.Errorf("ended after %d turns, want %d", state.Turn(), tc.turns)
			}
		})
	}
}

func TestRedoNamesWhatDiffers(t *testing.T) {
	for record, want := range map[string]string{
		`{"deaths":[[0,2,1],[0,0,0]],"spawns":[],"scores":[2,2]}`:                              "",
		`{"deaths":[[0,0,0]],"scores":[2,2]}`:                                                  "the rules give {deaths: [0 2 1]}, which the replay lacks",
		`{"deaths":[[0,0,0],[0,2,1],[0,2,1]],"scores":[2,2]}`:                                  "the replay has {deaths: [0 2 1]}, which the rules do not give",
		`{"deaths":[[0,0,0],[0,2,1]],"scores":[2,3]}`:                                          "the replay has {scores: [2 3]}, but the rules give {scores: [2 2]}",
		`{"deaths":[[0,0,0],[0,2,1]]}`:                                                         "the replay has {scores: []}, but the rules give {scores: [2 2]}",
		`{"moves":{"9":[{"from":[0,0],"dir":"N"}]},"deaths":[[0,0,0],[0,2,1]],"scores":[2,2]}`: `the replay has {moves: seat 9 going "N" from [0 0]}, which the rules do not give`,
	} {
		c, m := board("A.B" + far)
		got := ""
		if err := start(t, c, m).Redo([]byte(record)); err != nil {
			got = err.Error()
		}
		same(t, record, got, want)
	}
}

func TestPlayersAreNumberedAsTheyAreMet(t *testing.T) {
	c, m := board("C.......B......A")
	state := start(t, c, m)
	owners := func(seat engine.Seat) string {
		request, _ := parseRequest(state.AppendRequest(nil, seat, ""))
		return string(toJSON(request.Bots))
	}
	same(t, "turn 0", owners(1), `[{"row":0,"col":8,"owner":0},{"row":0,"col":15,"owner":1}]`)
	playTurn(t, state, 3, orders{{0, 8}: "W"})
	same(t, "turn 1", owners(1), `[{"row":0,"col":0,"owner":2},{"row":0,"col":7,"owner":0}]`)
}
