package gridmap

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

const sample = `{"id":"x","rows":30,"cols":40,"players":2,"walls":[[5,5],[0,3]],"energy_nodes":[[6,11]],
"cores":[{"pos":[29,39],"owner":1},{"pos":[7,7],"owner":0}]}`

func edited(t *testing.T, old, replacement string) []byte {
	t.Helper()
	if !strings.Contains(sample, old) {
		t.Fatalf("the sample has no %q", old)
	}
	return []byte(strings.Replace(sample, old, replacement, 1))
}

func TestParseAcceptsWhatIsPlayable(t *testing.T) {
	for _, c := range []struct {
		old, new string
		change   func(*Map)
	}{
		{`{"id"`, "\ufeff\r\n {\"note\":{\"rows\":1},\"id\"", nil},
		{`"rows":30`, `"rows" : 3.0e1 `, nil},
		{`[0,3]`, " [\r\n -0 ,\t3.0\n] ", nil},
		{`"players":2,`, ``, nil},
		{`"players":2`, `"players":null`, nil},
		{`energy_nodes`, `energyNodes`, nil},
		{`"id":"x",`, ``, func(m *Map) { m.ID = "custom" }},
		{`"x"`, `17`, func(m *Map) { m.ID = "17" }},
		{`"x"`, `"` + strings.Repeat("é", 200) + `"`, func(m *Map) { m.ID = strings.Repeat("é", 200) }},
		{`[[5,5],[0,3]]`, `null`, func(m *Map) { m.Walls = []Pos{} }},
		{`"energy_nodes":[[6,11]],`, ``, func(m *Map) { m.EnergyNodes = []Pos{} }},
	} {
		want := &Map{"x", 30, 40, 2, []Pos{{5, 5}, {0, 3}}, []Pos{{6, 11}}, []Core{{Pos{29, 39}, 1}, {Pos{7, 7}, 0}}}
		if c.change != nil {
			c.change(want)
		}
		if got, err := Parse(edited(t, c.old, c.new)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s → %s: got %+v, %v", c.old, c.new, got, err)
		}
	}
}

func TestParseNamesTheProblem(t *testing.T) {
	for _, c := range [][3]string{
		{sample, " \n", "the map is empty"},
		{sample, "[1]", "a map is a JSON object"},
		{sample, "null", "a map is a JSON object"},
		{sample, `{"version":1,"map":` + sample + `,"turns":[]}`, "a replay, not a map"},
		{sample, sample + "{}", "not valid JSON: fix line 2, column 61"},
		{`"owner":0}]}`, `"own`, "truncated: its JSON stops at line 2, column 52"},
		{`[0,3]]`, `[0,3],]`, "fix line 1, column 64"},
		{`"rows":30,`, ``, `has no "rows"`},
		{`"rows":30`, `"rows":29`, `"rows" is 29: give a whole number from 30 to 120`},
		{`"cols":40`, `"cols":121`, `"cols" is 121`},
		{`"cols":40`, `"cols":"40"`, `"cols" is "40"`},
		{`"cols":40`, `"cols":1e999`, `"cols" is 1e999`},
		{`"x"`, `"` + strings.Repeat("x", 201) + `"`, "201 characters: shorten it to 200"},
		{`"x"`, `[]`, "give text in quotes"},
		{`"players":2`, `"players":1`, `"players" is 1`},
		{`"players":2`, `"players":7`, `"players" is 7`},
		{`"players":2`, `"players":3`, "seat 2 of the map's 3 players has no core"},
		{`"owner":1`, `"owner":0`, "seat 1 of the map's 2 players has no core"},
		{`"owner":0`, `"owner":2`, "owner 2, but the map has 2 players"},
		{`"owner":0`, `"owner":-1`, "cores[1] has owner -1"},
		{`"owner":0`, `"owner":null`, "cores[1] has owner null"},
		{`,"owner":0`, ``, `cores[1] has no "owner"`},
		{`"pos":[7,7],`, ``, `cores[1] has no "pos"`},
		{`{"pos":[7,7],"owner":0}`, `[7,7]`, "cores[1] is [7,7]: write a core as"},
		{`"cores"`, `"bases"`, `has no "cores"`},
		{`[[6,11]]`, `20`, `"energy_nodes" is 20: give a list`},
		{`[0,3]`, `[0]`, "walls[1] is at [0]: give two whole numbers"},
		{`[0,3]`, `[0,3,1]`, "two whole numbers"},
		{`[0,3]`, `[0,3.5]`, "two whole numbers"},
		{`[0,3]`, `[0,null]`, "two whole numbers"},
		{`[0,3]`, `[[0,3]]`, "two whole numbers"},
		{`[0,3]`, `"[0,3]"`, "two whole numbers"},
		{`[0,3]`, `{"row":0,"col":3}`, "two whole numbers"},
		{`[0,3]`, `[30,3]`, "off the board: rows run from 0 to 29 and columns from 0 to 39"},
		{`[0,3]`, `[0,-1]`, "off the board"},
		{`[0,3]`, `[5,5]`, "walls[0] and walls[1] are on the same tile, [5,5]"},
		{`[7,7]`, `[6,11]`, "energy_nodes[0] and cores[1] are on the same tile"},
	} {
		if _, err := Parse(edited(t, c[0], c[1])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s → %s: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}

func TestEveryTileMayBeACore(t *testing.T) {
	full := &Map{ID: "full", Rows: 30, Cols: 30, Players: 2}
	for tile := range 900 {
		full.Cores = append(full.Cores, Core{Pos{tile / 30, tile % 30}, tile % 2})
	}
	data, _ := json.Marshal(full)
	if m, err := Parse(data); err != nil || len(m.Cores) != 900 || !m.Report().Fair {
		t.Errorf("a board of cores in stripes should be valid and fair: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := Parse(data); err == nil && len(m.Report().Seats) != m.Players {
			t.Errorf("the report of %s misses a seat", data)
		}
	})
}
