package gridmap

import "slices"

// Report says how fair and how well connected a map is.
type Report struct {
	// Fair is whether, for any two seats, some symmetry of the whole map carries one onto the other.
	Fair bool `json:"fair"`
	// EqualSeats groups the seats that symmetries carry onto each other. A fair map has one group.
	EqualSeats [][]int `json:"equal_seats"`
	// Symmetries names the kinds of symmetry that do so, such as "half turn".
	Symmetries []string `json:"symmetries"`
	// SpawnOrderDiffers is set when equal seats list their cores in different orders, which breaks ties in spawning.
	SpawnOrderDiffers bool `json:"spawn_order_differs"`
	// Connected is whether every open tile can be reached from every other.
	Connected bool `json:"connected"`
	// UnreachableTiles counts the open tiles that no unit can walk to.
	UnreachableTiles int          `json:"unreachable_tiles"`
	WallDensity      float64      `json:"wall_density"`
	Seats            []SeatReport `json:"seats"`
}

// SeatReport is one seat's start. A walk counts steps from the seat's nearest core, and is nil if there is no path.
type SeatReport struct {
	Cores int `json:"cores"`
	// NodesInSight is the fewest nodes that one of its starting units sees, with the default vision.
	NodesInSight   int  `json:"nodes_in_sight"`
	NodesReachable int  `json:"nodes_reachable"`
	WalkToNode     *int `json:"walk_to_node"`
	WalkToRival    *int `json:"walk_to_rival"`
}

const defaultVision2 = 49

// Report examines a map that Parse or Generate returned.
func (m *Map) Report() Report {
	b := board{m.Rows, m.Cols}
	wall := make([]bool, b.tiles())
	for _, p := range m.Walls {
		wall[b.index(p)] = true
	}
	coresOf := make([][]Pos, m.Players)
	for _, core := range m.Cores {
		coresOf[core.Owner] = append(coresOf[core.Owner], core.Pos)
	}
	unreachableFrom := func(starts ...Pos) int {
		steps := b.walk(wall, starts...)
		return b.tiles() - len(m.Walls) - len(slices.DeleteFunc(steps, func(count int16) bool { return count == unreached }))
	}
	report := Report{
		Connected:        unreachableFrom(m.Cores[0].Pos) == 0,
		UnreachableTiles: unreachableFrom(slices.Concat(coresOf...)...),
		WallDensity:      float64(len(m.Walls)) / float64(b.tiles()),
	}
	report.EqualSeats, report.Symmetries = newSymmetrySearch(m, false).groupSeats()
	report.Fair = len(report.EqualSeats) == 1
	inSpawnOrder, _ := newSymmetrySearch(m, true).groupSeats()
	report.SpawnOrderDiffers = len(inSpawnOrder) > len(report.EqualSeats)
	for seat, cores := range coresOf {
		rivals := slices.Concat(slices.Concat(coresOf[:seat], coresOf[seat+1:])...)
		steps := b.walk(wall, cores...)
		start := SeatReport{Cores: len(cores), NodesInSight: m.fewestNodesInSight(cores)}
		start.WalkToNode, start.NodesReachable = b.shortestWalk(steps, m.EnergyNodes)
		start.WalkToRival, _ = b.shortestWalk(steps, rivals)
		report.Seats = append(report.Seats, start)
	}
	return report
}

func (m *Map) fewestNodesInSight(cores []Pos) int {
	b, fewest := board{m.Rows, m.Cols}, len(m.EnergyNodes)
	for _, core := range cores {
		seen := 0
		for _, node := range m.EnergyNodes {
			if b.distance2(core, node) <= defaultVision2 {
				seen++
			}
		}
		fewest = min(fewest, seen)
	}
	return fewest
}

func (b board) shortestWalk(steps []int16, goals []Pos) (shortest *int, reachable int) {
	for _, goal := range goals {
		count := int(steps[b.index(goal)])
		if count == unreached {
			continue
		}
		reachable++
		if shortest == nil || count < *shortest {
			shortest = &count
		}
	}
	return shortest, reachable
}
