package gridmap

import "slices"

// Distances that end in 2 are squared.
const (
	// rivalGap2 keeps the areas that different seats see at the start from overlapping.
	rivalGap2 = 16 * 16
	// clearing2 is the open ground around a core.
	clearing2 = 10
	// A home node is too far to be collected from the core, and well within sight of it.
	homeNear2, homeFar2 = 10, 34
	// nodeGap2 stops one unit from collecting two nodes without moving.
	nodeGap2 = 16
	// contestedLead is the most steps by which one seat is nearer than the next to a contested node.
	contestedLead = 2
	// tries bounds each search for a tile.
	tries = 400
)

// sharesHome reports whether a seat's two cores stand close together and share their home nodes. They do if the seat
// has too few nodes for two sets of home nodes and a contested one.
func (g *generator) sharesHome() bool {
	return g.params.CoresPerPlayer > 1 && g.nodesPerSeat() <= homeNodes*g.params.CoresPerPlayer
}

func (g *generator) nodesPerSeat() int { return g.params.EnergyNodes / g.params.Players }

// placeCores generates many random layouts, and keeps the first in which rivals are nearly as far apart as in the
// best one.
func (g *generator) placeCores() bool {
	const layouts = 48
	var cores [layouts][]Pos
	var gaps [layouts]int
	for i := range layouts {
		cores[i] = []Pos{g.anyTile()}
		if g.sharesHome() {
			cores[i] = append(cores[i], g.tileNear(cores[i][0], 7*7, 9*9))
		} else if g.params.CoresPerPlayer > 1 {
			cores[i] = append(cores[i], g.tileNear(cores[i][0], 11*11, 16*16))
		}
		gaps[i] = g.gap2(cores[i][0], g.motions[1:], cores[i]...)
		gaps[i] = min(gaps[i], g.gap2(cores[i][len(cores[i])-1], g.motions[1:], cores[i]...))
		if slices.ContainsFunc(cores[i], g.nearEdge) {
			gaps[i] /= 2
		}
	}
	enough := max(rivalGap2, slices.Max(gaps[:])*2/3)
	chosen := slices.IndexFunc(gaps[:], func(gap int) bool { return gap >= enough })
	if chosen < 0 {
		return false
	}
	g.cores = cores[chosen]
	for _, core := range g.cores {
		g.keepOpen(core, clearing2)
	}
	return true
}

// nearEdge reports whether a core is close to an edge. The rules ignore edges, but the viewer draws a fight there in
// two halves.
func (g *generator) nearEdge(core Pos) bool {
	const margin = 3
	return slices.ContainsFunc(g.motions, func(m motion) bool {
		p := g.move(m, core)
		return min(p[0], p[1], g.rows-1-p[0], g.cols-1-p[1]) < margin
	})
}

func (g *generator) placeHomeNodes() bool {
	coresPerHome := 1
	if g.sharesHome() {
		coresPerHome = len(g.cores)
	}
	for home := range slices.Chunk(g.cores, coresPerHome) {
		for range homeNodes {
			if !g.placeHomeNode(home) {
				return false
			}
		}
	}
	return true
}

// placeHomeNode puts a node near each of the cores, with a straight open path to it.
func (g *generator) placeHomeNode(cores []Pos) bool {
	for range tries {
		node := g.tileNear(cores[0], homeNear2, homeFar2)
		if g.distance2(node, cores[len(cores)-1]) > homeFar2 ||
			g.gap2(node, g.motions, g.cores...) < homeNear2 || g.nearestNode2(node) < nodeGap2 {
			continue
		}
		g.nodes = append(g.nodes, node)
		for _, core := range cores {
			g.keepWayOpen(node, core)
		}
		return true
	}
	return false
}

// nearestNode2 is the squared distance from a new node at p to the nearest other node.
func (g *generator) nearestNode2(p Pos) int {
	return min(g.gap2(p, g.motions, g.nodes...), g.gap2(p, g.motions[1:], p))
}

func (g *generator) keepWayOpen(from, to Pos) {
	for from != to {
		g.keepOpen(from, 2)
		next := from
		for _, step := range [...]Pos{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
			if p := g.wrap(from[0]+step[0], from[1]+step[1]); g.distance2(p, to) < g.distance2(next, to) {
				next = p
			}
		}
		from = next
	}
}

func (g *generator) keepOpen(centre Pos, radius2 int) {
	const reach = 3
	for rows := -reach; rows <= reach; rows++ {
		for cols := -reach; cols <= reach; cols++ {
			if rows*rows+cols*cols <= radius2 {
				g.keptOpen[g.first[g.index(g.wrap(centre[0]+rows, centre[1]+cols))]] = true
			}
		}
	}
}

// placeFarNodes spreads the rest of the nodes. The first and every third after it is contested.
func (g *generator) placeFarNodes() bool {
	steps := g.walk(g.wall, g.cores...)
	var open, contested []uint16
	for tile, first := range g.first {
		if int(first) != tile || g.wall[tile] {
			continue
		}
		open = append(open, first)
		if g.lead(g.pos(tile), steps) <= contestedLead {
			contested = append(contested, first)
		}
	}
	for placed := 0; len(g.nodes) < g.nodesPerSeat(); placed++ {
		if placed%3 == 0 && g.placeFarNode(contested) {
			continue
		}
		if placed == 0 || !g.placeFarNode(open) {
			return false
		}
	}
	return true
}

// lead is by how many steps the nearest seat beats the next one to p. The
// seats' walks to p are as long as seat 0's walks to the images of p.
func (g *generator) lead(p Pos, steps []int16) int {
	nearest, next := g.tiles(), g.tiles()
	for _, m := range g.motions {
		walk := int(steps[g.index(g.move(m, p))])
		nearest, next = min(nearest, walk), min(next, max(nearest, walk))
	}
	return next - nearest
}

// placeFarNode tries a few random tiles and takes the one farthest from other nodes. This spreads the nodes without
// making a regular pattern.
func (g *generator) placeFarNode(tiles []uint16) bool {
	const choices = 6
	var best Pos
	bestGap2, seen := 0, 0
	for try := 0; try < tries && seen < choices && len(tiles) > 0; try++ {
		p := g.pos(int(tiles[g.random.below(len(tiles))]))
		gap2 := g.nearestNode2(p)
		if gap2 < nodeGap2 || g.gap2(p, g.motions, g.cores...) <= homeFar2 {
			continue
		}
		seen++
		if gap2 > bestGap2 {
			best, bestGap2 = p, gap2
		}
	}
	if seen > 0 {
		g.nodes = append(g.nodes, best)
	}
	return seen > 0
}
