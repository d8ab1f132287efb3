package gridmap

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

var sweep = flag.Int("sweep", 250, "how many maps to generate from random parameters")

func mustGenerate(t testing.TB, p Params) *Map {
	t.Helper()
	m, err := Generate(p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return m
}

// randomParams often chooses the ends of each range, where the generator is most likely to fail.
func randomParams(random *rand.Rand) Params {
	within := func(low, high int) int {
		return []int{low, high, low + random.IntN(high-low+1)}[random.IntN(3)]
	}
	p := Params{
		Players: 2 + random.IntN(5), Seed: random.Uint64(),
		WallDensity: float64(within(50, 300)) / 1000, EnergyNodes: within(8, 50), CoresPerPlayer: within(1, 2),
	}
	p.Rows, p.Cols = nearestFit(p.Players, within(30, 120), within(30, 120))
	return p
}

func TestGeneratedMapsAreValidFairAndAsRequested(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range *sweep {
		p := randomParams(random)
		m := mustGenerate(t, p)
		data, _ := json.Marshal(m)
		if parsed, err := Parse(data); err != nil || !reflect.DeepEqual(parsed, m) {
			t.Fatalf("%+v does not parse back: %v", p, err)
		}
		report, nodes := m.Report(), len(m.EnergyNodes)
		if m.Rows != p.Rows || m.Cols != p.Cols || len(m.Cores) != p.Players*p.CoresPerPlayer {
			t.Errorf("%+v: %d×%d with %d cores", p, m.Rows, m.Cols, len(m.Cores))
		}
		if !report.Fair || report.SpawnOrderDiffers || !report.Connected || math.Abs(report.WallDensity-p.WallDensity) > 0.02 {
			t.Errorf("%+v: %+v", p, report)
		}
		if nodes%p.Players != 0 || nodes < 8 || nodes > 50 || max(nodes-p.EnergyNodes, p.EnergyNodes-nodes) >= p.Players {
			t.Errorf("%+v: %d nodes", p, nodes)
		}
		if seat := report.Seats[0]; seat.NodesInSight < 2 || *seat.WalkToNode > 8 || *seat.WalkToRival < 16 {
			t.Errorf("%+v: %d nodes in sight, %d steps to one, %d to a rival", p, seat.NodesInSight, *seat.WalkToNode, *seat.WalkToRival)
		}
	}
}

func TestDefaults(t *testing.T) {
	for players, want := range map[int]struct {
		side, nodes int
		symmetry    string
	}{2: {60, 20, "half turn"}, 3: {60, 21, "shift"}, 4: {60, 20, "quarter turn"}, 5: {70, 20, "shift"}, 6: {78, 18, "half turn"}} {
		m := mustGenerate(t, Params{Players: players, Seed: 7})
		if m.ID != fmt.Sprintf("p%d-seed7", players) || m.Rows != want.side || m.Cols != want.side || len(m.EnergyNodes) != want.nodes {
			t.Errorf("%d players: %s is %d×%d with %d nodes", players, m.ID, m.Rows, m.Cols, len(m.EnergyNodes))
		}
		if got := m.Report().Symmetries[0]; got != want.symmetry {
			t.Errorf("%d players: symmetry %q, want %q", players, got, want.symmetry)
		}
		if groups := bruteForceGroups(m); len(groups) != 1 {
			t.Errorf("%d players: brute force finds the groups %v", players, groups)
		}
	}
}

func TestSomeNodeIsContestedAndWallsCluster(t *testing.T) {
	for seed := range uint64(20) {
		m := mustGenerate(t, Params{Players: 2, Seed: seed})
		b, wall := board{m.Rows, m.Cols}, make([]bool, m.Rows*m.Cols)
		for _, p := range m.Walls {
			wall[b.index(p)] = true
		}
		mine, theirs := b.walk(wall, m.Cores[0].Pos), b.walk(wall, m.Cores[1].Pos)
		contested := 0
		for _, node := range m.EnergyNodes {
			if lead := mine[b.index(node)] - theirs[b.index(node)]; lead >= -2 && lead <= 2 {
				contested++
			}
		}
		joined := 0
		for _, p := range m.Walls {
			if wall[b.index(b.wrap(p[0], p[1]+1))] {
				joined++
			}
		}
		// In plain noise, 15% of walls would have one to their right.
		if contested < 4 || joined*2 < len(m.Walls) {
			t.Errorf("seed %d: %d contested nodes; %d of %d walls have one to their right", seed, contested, joined, len(m.Walls))
		}
	}
}

func TestOneSideIsEnough(t *testing.T) {
	for _, c := range []struct {
		params     Params
		rows, cols int
	}{
		{Params{Players: 2, Rows: 30}, 30, 60},
		{Params{Players: 2, Cols: 101}, 60, 101},
		{Params{Players: 3, Rows: 30}, 30, 90},
		{Params{Players: 4, Cols: 75}, 75, 75},
		{Params{Players: 5, Cols: 40}, 115, 40},
		{Params{Players: 6, Rows: 60}, 60, 90},
	} {
		if m := mustGenerate(t, c.params); m.Rows != c.rows || m.Cols != c.cols {
			t.Errorf("%+v gives %d×%d, want %d×%d", c.params, m.Rows, m.Cols, c.rows, c.cols)
		}
	}
}

func TestImpossibleParamsSayWhatWouldWork(t *testing.T) {
	for want, params := range map[string]Params{
		"2 to 6 players, not 7":                      {Players: 7},
		"rows must be from 30 to 120, not -1":        {Rows: -1},
		"cols must be from 30 to 120, not 121":       {Cols: 121},
		"from 0.05 to 0.30, not 0.31":                {WallDensity: 0.31},
		"from 0.05 to 0.30, not NaN":                 {WallDensity: math.NaN()},
		"from 8 to 50, not 7":                        {EnergyNodes: 7},
		"1 or 2, not 3":                              {CoresPerPlayer: 3},
		"square board; 70 rows and 70 cols would":    {Players: 4, Rows: 60, Cols: 80},
		"divide by 3; 60 rows and 63 cols would":     {Players: 3, Rows: 61, Cols: 62},
		"needs 900 tiles; 60 rows and 60 cols would": {Players: 4, Rows: 40},
		"needs 900 tiles; 45 rows and 120 cols":      {Players: 6, Rows: 30},
	} {
		if _, err := Generate(params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", params, err, want)
		}
	}
}

func TestOneSeedGivesOneMapEverywhere(t *testing.T) {
	for want, params := range map[string]Params{
		"f6dd636480b253e5": {Players: 2, Seed: 1},
		"c9a4e748fab3c300": {Players: 3, Seed: 0},
		"937329bb9eeb83d6": {Players: 4, Seed: math.MaxUint64},
		"c18327e3cc86a1e5": {Players: 5, Seed: 42},
		"8a54f28df624485c": {Players: 6, Seed: 42, Rows: 60, Cols: 120, WallDensity: 0.27, EnergyNodes: 44, CoresPerPlayer: 2},
	} {
		data, _ := json.Marshal(mustGenerate(t, params))
		if got := fmt.Sprintf("%.8x", sha256.Sum256(data)); got != want {
			t.Errorf("%+v hashes to %s, want %s", params, got, want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, players := range []int{2, 6} {
		b.Run(fmt.Sprint(players, "players"), func(b *testing.B) {
			for seed := uint64(0); b.Loop(); seed++ {
				mustGenerate(b, Params{Players: players, Seed: seed})
			}
		})
	}
}

func BenchmarkParse(b *testing.B) {
	data, _ := json.Marshal(mustGenerate(b, Params{}))
	for b.Loop() {
		if _, err := Parse(data); err != nil {
			b.Fatal(err)
		}
	}
}
