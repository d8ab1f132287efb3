package gridmap

import "fmt"

// maxAttempts is far more than any Params need: nearly every map comes from the first attempt.
const maxAttempts = 200

// generator lays out seat 0's share of a map. Whatever it puts on a tile, it
// puts on that tile's image for every seat, so the map is fair by construction.
type generator struct {
	board
	params  Params
	random  splitMix
	motions []motion
	// first is the lowest-numbered image of each tile.
	first []uint16

	// cores and nodes are seat 0's.
	cores, nodes []Pos
	// keptOpen marks the ground around the cores and on the way to their nodes.
	keptOpen []bool
	wall     []bool
}

// Generate makes an exactly fair map on which every open tile can be reached.
// The same Params give the same map on every platform.
func Generate(params Params) (*Map, error) {
	params, err := params.resolve()
	if err != nil {
		return nil, err
	}
	g := newGenerator(params)
	for range maxAttempts {
		g.cores, g.nodes, g.keptOpen = nil, nil, make([]bool, g.tiles())
		if g.placeCores() && g.placeHomeNodes() && g.growWalls() && g.placeFarNodes() {
			return g.finish(), nil
		}
	}
	return nil, fmt.Errorf("seed %d gives no map with these settings: try another seed, fewer walls or a larger board", params.Seed)
}

func newGenerator(params Params) *generator {
	g := &generator{board: board{params.Rows, params.Cols}, params: params, random: splitMix(params.Seed)}
	// The seed is hashed, so that no seed's random sequence is another seed's sequence shifted by a few steps.
	g.random = splitMix(g.random.next() + uint64(params.Players))
	g.motions = seatMotions(g.board, params.Players, &g.random)
	g.first = make([]uint16, g.tiles())
	for row := range g.rows {
		for col := range g.cols {
			first := g.tiles()
			for _, m := range g.motions {
				first = min(first, g.index(g.move(m, Pos{row, col})))
			}
			g.first[row*g.cols+col] = uint16(first)
		}
	}
	return g
}

func (g *generator) anyTile() Pos { return Pos{g.random.below(g.rows), g.random.below(g.cols)} }

// tileNear returns a tile whose squared distance from centre is within the bounds.
func (g *generator) tileNear(centre Pos, least2, most2 int) Pos {
	reach := 1
	for reach*reach < most2 {
		reach++
	}
	for {
		rows, cols := g.random.below(2*reach+1)-reach, g.random.below(2*reach+1)-reach
		p := g.wrap(centre[0]+rows, centre[1]+cols)
		if d := g.distance2(centre, p); d >= least2 && d <= most2 {
			return p
		}
	}
}

// gap2 is the squared distance from p to the nearest image, under the motions, of any of the tiles.
func (g *generator) gap2(p Pos, motions []motion, tiles ...Pos) int {
	least := g.rows*g.rows + g.cols*g.cols
	for _, m := range motions {
		for _, tile := range tiles {
			least = min(least, g.distance2(p, g.move(m, tile)))
		}
	}
	return least
}

func (g *generator) finish() *Map {
	m := &Map{ID: g.params.id(), Rows: g.rows, Cols: g.cols, Players: g.params.Players}
	isNode := make([]bool, g.tiles())
	for seat, motion := range g.motions {
		// Each seat lists its cores in the same order, as that order breaks ties in spawning.
		for _, core := range g.cores {
			m.Cores = append(m.Cores, Core{g.move(motion, core), seat})
		}
		for _, node := range g.nodes {
			isNode[g.index(g.move(motion, node))] = true
		}
	}
	for tile := range g.tiles() {
		if g.wall[tile] {
			m.Walls = append(m.Walls, g.pos(tile))
		} else if isNode[tile] {
			m.EnergyNodes = append(m.EnergyNodes, g.pos(tile))
		}
	}
	return m
}
