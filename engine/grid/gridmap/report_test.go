package gridmap

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// bruteForceGroups tries every matrix and every shift, and shares no code with the report.
func bruteForceGroups(m *Map) [][]int {
	const wall, node = -1, -2
	at := map[Pos]int{}
	var tiles []Pos
	for _, core := range m.Cores {
		at[core.Pos] = core.Owner
		tiles = append(tiles, core.Pos)
	}
	for _, p := range m.EnergyNodes {
		at[p] = node
		tiles = append(tiles, p)
	}
	for _, p := range m.Walls {
		at[p] = wall
		tiles = append(tiles, p)
	}
	lowestEqual := []int{0, 1, 2, 3, 4, 5}
	for _, matrix := range matrices(m) {
	shifts:
		for shift := range m.Rows * m.Cols {
			var seats map[int]int
			for _, p := range tiles {
				image, taken := at[transform(m, matrix, shift, p)]
				if !taken || min(image, at[p]) < 0 && image != at[p] {
					continue shifts
				}
				if earlier, seen := seats[at[p]]; seen && earlier != image {
					continue shifts
				}
				if seats == nil {
					seats = map[int]int{}
				}
				seats[at[p]] = image
			}
			for seat := range m.Players {
				lowestEqual[seat] = min(lowestEqual[seat], seats[seat])
			}
		}
	}
	groups := make([][]int, m.Players)
	for seat := range m.Players {
		groups[lowestEqual[seat]] = append(groups[lowestEqual[seat]], seat)
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
}

func matrices(m *Map) [][4]int {
	all := [][4]int{{1, 0, 0, 1}, {-1, 0, 0, 1}, {1, 0, 0, -1}, {-1, 0, 0, -1}}
	if m.Rows == m.Cols {
		all = append(all, [4]int{0, 1, 1, 0}, [4]int{0, -1, 1, 0}, [4]int{0, 1, -1, 0}, [4]int{0, -1, -1, 0})
	}
	return all
}

func transform(m *Map, matrix [4]int, shift int, p Pos) Pos {
	return Pos{
		(matrix[0]*p[0] + matrix[1]*p[1] + shift/m.Cols + m.Rows) % m.Rows,
		(matrix[2]*p[0] + matrix[3]*p[1] + shift%m.Cols + m.Cols) % m.Cols,
	}
}

// nearlySymmetric scatters things along the orbits of a random motion, and may then add a stray wall.
func nearlySymmetric(random *rand.Rand) *Map {
	m := &Map{Rows: 6 + random.IntN(3), Cols: 6 + 2*random.IntN(2), Players: 2 + random.IntN(3)}
	matrix, shift := matrices(m)[random.IntN(len(matrices(m)))], random.IntN(m.Rows*m.Cols)
	taken := map[Pos]bool{}
	orbit := func() (tiles []Pos) {
		for p := (Pos{random.IntN(m.Rows), random.IntN(m.Cols)}); !taken[p]; p = transform(m, matrix, shift, p) {
			taken[p] = true
			tiles = append(tiles, p)
		}
		return tiles
	}
	for wanted := m.Players * (1 + random.IntN(2)); len(m.Cores) < wanted; {
		for _, p := range orbit() {
			m.Cores = append(m.Cores, Core{p, len(m.Cores) % m.Players})
		}
	}
	m.Walls, m.EnergyNodes = orbit(), orbit()
	if stray := orbit(); len(stray) > 0 && random.IntN(4) == 0 {
		m.Walls = append(m.Walls, stray[0])
	}
	return m
}

func TestFairnessAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	seen := map[string]int{}
	for range 1500 {
		m := nearlySymmetric(random)
		report, want := m.Report(), bruteForceGroups(m)
		if !reflect.DeepEqual(report.EqualSeats, want) || report.Fair != (len(want) == 1) {
			t.Fatalf("%+v: groups %v, want %v", m, report.EqualSeats, want)
		}
		for _, name := range report.Symmetries {
			seen[name]++
		}
		if !report.Fair {
			seen["unfair"]++
		}
	}
	for _, kind := range []string{"shift", "mirror", "half turn", "quarter turn", "unfair"} {
		if seen[kind] < 20 {
			t.Errorf("only %d maps were of the kind %q", seen[kind], kind)
		}
	}
}

func TestReportOfAWalledInSeat(t *testing.T) {
	ring := func(row, col int) []Pos { return []Pos{{row - 1, col}, {row + 1, col}, {row, col - 1}, {row, col + 1}} }
	m := &Map{
		Rows: 30, Cols: 30, Players: 2, Walls: append(ring(10, 10), ring(20, 20)...),
		EnergyNodes: []Pos{{28, 29}, {20, 20}}, Cores: []Core{{Pos{0, 0}, 0}, {Pos{10, 10}, 1}},
	}
	want := Report{
		EqualSeats: [][]int{{0}, {1}}, Symmetries: []string{}, UnreachableTiles: 1, WallDensity: 8.0 / 900,
		Seats: []SeatReport{{Cores: 1, NodesInSight: 1, NodesReachable: 1, WalkToNode: new(3)}, {Cores: 1}},
	}
	if got := m.Report(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestReportNoticesSpawnOrder(t *testing.T) {
	m := mustGenerate(t, Params{CoresPerPlayer: 2})
	m.Cores[2], m.Cores[3] = m.Cores[3], m.Cores[2]
	if report := m.Report(); !report.Fair || !report.SpawnOrderDiffers {
		t.Errorf("got %+v", report)
	}
}
