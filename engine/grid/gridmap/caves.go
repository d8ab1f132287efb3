package gridmap

// densitySlack is how far the wall density may exceed the requested one after enclosed areas are filled, in
// thousandths.
const densitySlack = 12

// growWalls runs a cellular automaton on noise. In each generation the tiles with the most walls close by and the
// fewest further off become the walls, which draws long ridges with chambers between them. The share of walls starts
// high, so that ridges join, and then falls to the requested density.
func (g *generator) growWalls() bool {
	noise, cells := make([]uint8, g.tiles()), make([]uint8, g.tiles())
	for tile := range cells {
		noise[tile] = uint8(g.random.below(tieBreaks))
		cells[tile] = uint8(g.random.below(2))
		cells[tile] = cells[g.first[tile]]
	}
	density := g.params.wallsPerMille()
	start := 300 + density*2/3
	// farWeight, in 32nds, is the weight of distant walls. It varies the maps from thick blocks of wall to thin
	// lines.
	farWeight := uint16(4 + g.random.below(4))
	near, wide, scratch := make([]uint8, g.tiles()), make([]uint8, g.tiles()), make([]uint8, g.tiles())
	ranks := make([]uint16, g.tiles())
	for _, share := range [...]int{start, start, start, (start + density) / 2, density} {
		g.sumBlocks(near, cells, scratch, 1)
		g.sumBlocks(wide, near, scratch, 3)
		g.sumBlocks(near, near, scratch, 1)
		for tile := range wide {
			wide[tile] /= 3 // so that nine of them fit a byte
		}
		g.sumBlocks(wide, wide, scratch, 2)
		for tile, first := range g.first {
			ranks[tile] = 0
			if !g.keptOpen[first] {
				ranks[tile] = 1 + (uint16(near[first])+uint16(3*maxSum-wide[first])*farWeight/32)*tieBreaks + uint16(noise[first])
			}
		}
		keepHighest(cells, ranks, share*g.tiles()/1000)
	}
	g.wall = make([]bool, g.tiles())
	for tile, cell := range cells {
		g.wall[tile] = cell == 1
	}
	return g.fillPockets()
}

// sumBlocks sums, for each tile, the 3×3 values that lie stride apart around it. Over sums of
// 3×3 blocks, a stride of 1 weighs a 5×5 block towards its middle, and 3 gives a 9×9 block.
func (g *generator) sumBlocks(sums, values, scratch []uint8, stride int) {
	var wrapped [MaxSide + 6]uint8
	for row := range g.rows {
		in, out := values[row*g.cols:][:g.cols], scratch[row*g.cols:][:g.cols]
		copy(wrapped[:], in[g.cols-stride:])
		copy(wrapped[stride:], in)
		copy(wrapped[stride+g.cols:], in[:stride])
		sumThree(out, wrapped[:], in, wrapped[2*stride:])
	}
	for row := range g.rows {
		above, below := (row+g.rows-stride)%g.rows, (row+stride)%g.rows
		sumThree(sums[row*g.cols:][:g.cols], scratch[above*g.cols:], scratch[row*g.cols:], scratch[below*g.cols:])
	}
}

func sumThree(sums, a, b, c []uint8) {
	a, b, c = a[:len(sums)], b[:len(sums)], c[:len(sums)]
	for i := range sums {
		sums[i] = a[i] + b[i] + c[i]
	}
}

const (
	maxSum    = 81
	tieBreaks = 32
)

// keepHighest makes about count cells walls, and none of rank 0. Tiles of equal rank are treated the same, which
// keeps the map symmetric.
func keepHighest(cells []uint8, ranks []uint16, count int) {
	var tilesOfRank [1 + (2*maxSum+1)*tieBreaks]uint16
	for _, rank := range ranks {
		tilesOfRank[rank]++
	}
	lowest := len(tilesOfRank)
	for count > 0 && lowest > 1 {
		lowest--
		count -= int(tilesOfRank[lowest])
	}
	for tile, rank := range ranks {
		cells[tile] = 0
		if int(rank) >= lowest {
			cells[tile] = 1
		}
	}
}

// fillPockets turns unreachable tiles into walls. It reports false if a core is unreachable or too far to walk to, or
// if there are now too many walls.
func (g *generator) fillPockets() bool {
	steps := g.walk(g.wall, g.cores[0])
	walls := 0
	for tile, count := range steps {
		if count == unreached {
			g.wall[tile] = true
			walls++
		}
	}
	for _, m := range g.motions {
		for _, core := range g.cores {
			image := g.move(m, core)
			if count := int(steps[g.index(image)]); count == unreached || count*count > maxDetour2*g.distance2(g.cores[0], image) {
				return false
			}
		}
	}
	return walls*1000 <= (g.params.wallsPerMille()+densitySlack)*g.tiles()
}

// maxDetour2 limits the walk between two cores to twice the straight distance, so that no core is nearly enclosed.
const maxDetour2 = 2 * 2
