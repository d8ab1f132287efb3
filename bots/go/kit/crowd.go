package kit

import "math/bits"

// crowd is a spatial index. It finds which tiles of a list are near a place, without measuring the distance to each.
type crowd struct {
	tiles []Tile
	// Each row and column has bit i%64 set if tiles[i] is in it.
	rows, cols [MaxSide]uint64
	found      []int
}

func (b *Board) index(c *crowd, tiles []Tile) {
	c.tiles = append(c.tiles[:0], tiles...)
	clear(c.rows[:b.rows])
	clear(c.cols[:b.cols])
	for i, t := range tiles {
		c.rows[b.Row(t)] |= 1 << (i & 63)
		c.cols[b.Col(t)] |= 1 << (i & 63)
	}
}

// near returns the indexes of the crowd's tiles within radius2 of t, in any order. The next call reuses the list.
func (b *Board) near(c *crowd, t Tile, radius2 int) []int {
	c.found = c.found[:0]
	reach := root(radius2)
	maybe := union(c.rows[:b.rows], b.Row(t), reach)
	if maybe != 0 {
		maybe &= union(c.cols[:b.cols], b.Col(t), reach)
	}
	for ; maybe != 0; maybe &= maybe - 1 {
		for i := bits.TrailingZeros64(maybe); i < len(c.tiles); i += 64 {
			if b.Dist2(t, c.tiles[i]) <= radius2 {
				c.found = append(c.found, i)
			}
		}
	}
	return c.found
}

// union returns the bitwise OR of the lines within reach of the middle one.
func union(lines []uint64, middle, reach int) (all uint64) {
	if middle >= reach && middle+reach < len(lines) {
		for _, line := range lines[middle-reach : middle+reach+1] {
			all |= line
		}
		return all
	}
	for i := middle - reach; i <= middle+reach; i++ {
		all |= lines[wrap(i, len(lines))]
	}
	return all
}
