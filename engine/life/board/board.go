// Package board is two-colour Life on 1024×1024 cells, for the rules and for bots that look ahead.
//
// A plane holds the cells of one colour, with one bit for each cell. It is divided into tiles of 64×16 cells, so that
// Step can skip empty areas. RLE is the run-length text in which a board is sent to bots and saved.
package board

import "math/bits"

// Size is the length of the board's side.
const Size = 1024

// A tile is one word wide. Step skips a tile if it and its neighbours are empty.
const (
	tileHeight = 16
	columns    = Size / 64
)

// column is a strip 64 cells wide, with a dead row above and below. Bit 0 is leftmost.
type column [Size + 2]uint64

// plane is one colour's cells, with a dead column on either side.
type plane struct {
	words [columns + 2]column
	// used has a bit for each tile of a column that holds a cell.
	used  [columns + 2]uint64
	count int
}

// Board holds the cells of colours 0 and 1. Its zero value is empty, and takes 600 kB.
type Board struct {
	planes [2][2]plane
	// current says which pair of planes is the board. The next generation is built in the other.
	current int
}

// Owner is the colour of a cell on the board, if it is alive.
func (b *Board) Owner(x, y int) (colour int, alive bool) {
	for colour := range 2 {
		if b.planes[b.current][colour].words[x/64+1][y+1]>>(x%64)&1 != 0 {
			return colour, true
		}
	}
	return 0, false
}

// Plant brings a dead cell on the board to life, and reports whether it was dead.
func (b *Board) Plant(colour, x, y int) bool {
	if _, alive := b.Owner(x, y); alive {
		return false
	}
	p := &b.planes[b.current][colour]
	p.words[x/64+1][y+1] |= 1 << (x % 64)
	p.used[x/64+1] |= 1 << (y / tileHeight)
	p.count++
	return true
}

// Count is the number of a colour's cells.
func (b *Board) Count(colour int) int { return b.planes[b.current][colour].count }

// Step advances one generation.
func (b *Board) Step() {
	now, next := &b.planes[b.current], &b.planes[1-b.current]
	next[0].count, next[1].count = 0, 0
	var forecasts [2]forecast
	for x := 1; x <= columns; x++ {
		near := [2]uint64{now[0].nearCells(x), now[1].nearCells(x)}
		// The tiles that were in use two generations ago must be cleared too.
		for tiles := near[0] | near[1] | next[0].used[x] | next[1].used[x]; tiles != 0; tiles &= tiles - 1 {
			tile := bits.TrailingZeros64(tiles)
			for colour := range 2 {
				if near[colour]>>tile&1 != 0 {
					forecasts[colour].compute(&now[colour], x, tile*tileHeight)
				} else {
					forecasts[colour] = forecast{}
				}
			}
			next[0].writeTile(x, tile, &forecasts[0], &forecasts[1])
			next[1].writeTile(x, tile, &forecasts[1], &forecasts[0])
		}
	}
	b.current = 1 - b.current
}

// nearCells has a bit for each tile of a column that holds a cell, or touches a tile that does.
func (p *plane) nearCells(x int) uint64 {
	used := p.used[x-1] | p.used[x] | p.used[x+1]
	return used | used<<1 | used>>1
}

// forecast has, for each row of a tile, what is known about the next generation from one colour alone.
type forecast [tileHeight]struct {
	// three marks the cells with exactly three of the colour in their 3×3 block, and any marks those with at least
	// one.
	three, any uint64
	survivors  uint64
}

// compute counts the 3×3 blocks of 64 cells at the same time, with a word for each binary digit of the counts.
func (o *forecast) compute(p *plane, x, top int) {
	type rows = [tileHeight + 2]uint64
	left, own, right := (*rows)(p.words[x-1][top:]), (*rows)(p.words[x][top:]), (*rows)(p.words[x+1][top:])
	upOnes, upTwos := sumAcross(left[0], own[0], right[0])
	midOnes, midTwos := sumAcross(left[1], own[1], right[1])
	for y := range tileHeight {
		downOnes, downTwos := sumAcross(left[y+2], own[y+2], right[y+2])
		ones, carry := add(upOnes, midOnes, downOnes)
		twos, fours := add(upTwos, midTwos, downTwos)
		o[y].any = ones | carry | twos | fours
		twos, fours = twos^carry, fours^(twos&carry) // Eight and nine come out as 0 and 1.
		three := ones & twos &^ fours
		o[y].three = three
		o[y].survivors = own[y+1] & (three | fours&^(ones|twos))
		upOnes, upTwos, midOnes, midTwos = midOnes, midTwos, downOnes, downTwos
	}
}

func sumAcross(left, own, right uint64) (ones, twos uint64) {
	return add(own<<1|left>>63, own, own>>1|right<<63)
}

func add(a, b, c uint64) (sum, carry uint64) { return a ^ b ^ c, a&b | (a^b)&c }

// writeTile writes a tile: the survivors, and the births that no enemy cell is near enough to block.
func (p *plane) writeTile(x, tile int, own, enemy *forecast) {
	rows, count := (*[tileHeight]uint64)(p.words[x][tile*tileHeight+1:]), 0
	for y := range rows {
		word := own[y].survivors | own[y].three&^enemy[y].any
		rows[y] = word
		count += bits.OnesCount64(word)
	}
	p.count += count
	p.used[x] = p.used[x]&^(1<<tile) | uint64(min(count, 1))<<tile
}
