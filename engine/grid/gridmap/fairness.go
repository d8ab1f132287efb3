package gridmap

import "slices"

// symmetrySearch looks among all the shifts, rotations and reflections of the torus for those that leave a map as it
// is.
type symmetrySearch struct {
	board
	m     *Map
	tiles []feature
	// ordered also requires each seat's cores to keep their order.
	ordered bool
}

// feature is what stands on a tile. A core has an owner, and a rank among its owner's cores.
type feature struct {
	list        list
	owner, rank int16
}

func newSymmetrySearch(m *Map, ordered bool) *symmetrySearch {
	s := &symmetrySearch{board: board{m.Rows, m.Cols}, m: m, tiles: make([]feature, m.Rows*m.Cols), ordered: ordered}
	for _, p := range m.Walls {
		s.tiles[s.index(p)].list = wallList
	}
	for _, p := range m.EnergyNodes {
		s.tiles[s.index(p)].list = nodeList
	}
	var cores [MaxPlayers]int16
	for _, core := range m.Cores {
		s.tiles[s.index(core.Pos)] = feature{coreList, int16(core.Owner), cores[core.Owner]}
		cores[core.Owner]++
	}
	return s
}

// groupSeats sorts the seats into groups whose positions are equivalent, and names the symmetries that it found.
func (s *symmetrySearch) groupSeats() (groups [][]int, names []string) {
	names = []string{}
	for seat := range s.m.Players {
		joined := slices.IndexFunc(groups, func(group []int) bool {
			m, found := s.symmetryBetween(group[0], seat)
			if found && !slices.Contains(names, m.name()) {
				names = append(names, m.name())
			}
			return found
		})
		if joined < 0 {
			groups = append(groups, []int{seat})
		} else {
			groups[joined] = append(groups[joined], seat)
		}
	}
	return groups, names
}

// orientations are the motions without a shift, the simplest first.
var orientations = [...]motion{
	{flipRows: true, flipCols: true},
	{},
	{swap: true, flipCols: true},
	{swap: true, flipRows: true},
	{flipRows: true},
	{flipCols: true},
	{swap: true},
	{swap: true, flipRows: true, flipCols: true},
}

func (m motion) name() string {
	switch {
	case m.swap && m.flipRows != m.flipCols:
		return "quarter turn"
	case m.swap || m.flipRows != m.flipCols:
		return "mirror"
	case m.flipRows:
		return "half turn"
	}
	return "shift"
}

// symmetryBetween finds a symmetry that takes one seat to another. It must take the first seat's first core to one of
// the second seat's cores, which leaves few shifts to try.
func (s *symmetrySearch) symmetryBetween(from, to int) (motion, bool) {
	anchor := s.m.Cores[slices.IndexFunc(s.m.Cores, func(core Core) bool { return core.Owner == from })].Pos
	for _, m := range orientations {
		if m.swap && s.rows != s.cols {
			continue
		}
		turned := s.move(m, anchor)
		for _, target := range s.m.Cores {
			m.shift = s.wrap(target.Pos[0]-turned[0], target.Pos[1]-turned[1])
			if target.Owner == to && s.isSymmetry(m) {
				return m, true
			}
		}
	}
	return motion{}, false
}

func (s *symmetrySearch) isSymmetry(m motion) bool {
	// A motion is one to one on tiles, so if every seat's cores land on one seat's, seats are swapped one to one.
	seatImage := [MaxPlayers]int16{-1, -1, -1, -1, -1, -1}
	for _, core := range s.m.Cores {
		image := s.tiles[s.index(s.move(m, core.Pos))]
		if seatImage[core.Owner] < 0 {
			seatImage[core.Owner] = image.owner
		}
		if image.list != coreList || image.owner != seatImage[core.Owner] ||
			s.ordered && image.rank != s.tiles[s.index(core.Pos)].rank {
			return false
		}
	}
	return s.preserves(m, nodeList, s.m.EnergyNodes) && s.preserves(m, wallList, s.m.Walls)
}

func (s *symmetrySearch) preserves(m motion, l list, tiles []Pos) bool {
	return !slices.ContainsFunc(tiles, func(p Pos) bool { return s.tiles[s.index(s.move(m, p))].list != l })
}
