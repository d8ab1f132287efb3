package grid

import (
	"math/bits"

	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// tile has the row in its high bits and the column in its low bits, so that tiles sort by row and then by column.
type tile uint16

const (
	colBits = 7
	// tiles is greater than every tile value.
	tiles = 1 << (2 * colBits)
)

func tileAt(row, col int) tile    { return tile(row<<colBits | col) }
func tileOf(pos gridmap.Pos) tile { return tileAt(pos[0], pos[1]) }
func (t tile) row() int           { return int(t >> colBits) }
func (t tile) col() int           { return int(t & (1<<colBits - 1)) }

type direction uint8

const (
	stay direction = iota
	north
	east
	south
	west
)

const directionLetters = "-NESW"

var directionByLetter = [256]direction{'N': north, 'n': north, 'E': east, 'e': east, 'S': south, 's': south, 'W': west, 'w': west}

// parseDirection accepts either letter case, and returns stay for anything else.
func parseDirection(text []byte) direction {
	if len(text) != 1 {
		return stay
	}
	return directionByLetter[text[0]]
}

type torus struct{ rows, cols int }

// wrap maps a coordinate onto the board. The coordinate must be less than one side's length outside it.
func wrap(n, side int) int {
	if n < 0 {
		return n + side
	}
	if n >= side {
		return n - side
	}
	return n
}

var rowSteps, colSteps = [...]int{north: -1, south: 1, west: 0}, [...]int{east: 1, west: -1}

func (b torus) neighbour(t tile, d direction) tile {
	return tileAt(wrap(t.row()+rowSteps[d], b.rows), wrap(t.col()+colSteps[d], b.cols))
}

func (b torus) contains(row, col int) bool {
	return row >= 0 && row < b.rows && col >= 0 && col < b.cols
}

// bitRow is a set of the columns of one row.
type bitRow struct{ low, high uint64 }

func column(col int) bitRow { return bitRow{1 << uint(col), 1 << uint(col-64)} }

func (r bitRow) and(o bitRow) bitRow    { return bitRow{r.low & o.low, r.high & o.high} }
func (r bitRow) or(o bitRow) bitRow     { return bitRow{r.low | o.low, r.high | o.high} }
func (r bitRow) except(o bitRow) bitRow { return bitRow{r.low &^ o.low, r.high &^ o.high} }
func (r bitRow) empty() bool            { return r.low|r.high == 0 }

// first is the lowest column of a row that is not empty.
func (r bitRow) first() int {
	if r.low != 0 {
		return bits.TrailingZeros64(r.low)
	}
	return 64 + bits.TrailingZeros64(r.high)
}

// rest is the row without its first column.
func (r bitRow) rest() bitRow {
	if r.low != 0 {
		return bitRow{r.low & (r.low - 1), r.high}
	}
	return bitRow{0, r.high & (r.high - 1)}
}

// tileSet is a set of tiles, a bit for each.
type tileSet [tiles / 64]uint64

func (s *tileSet) has(t tile) bool { return s[uint8(t/64)]>>(t%64)&1 != 0 }
func (s *tileSet) add(t tile)      { s[uint8(t/64)] |= 1 << (t % 64) }
func (s *tileSet) remove(t tile)   { s[uint8(t/64)] &^= 1 << (t % 64) }

func (s *tileSet) row(row int) bitRow { return bitRow{s[uint8(2*row)], s[uint8(2*row+1)]} }

// addRows adds the columns of each of the rows from top on.
func (s *tileSet) addRows(top int, rows []bitRow) {
	word := uint8(2 * top)
	for _, r := range rows {
		s[word] |= r.low
		s[word+1] |= r.high
		word += 2
	}
}

// disc is the tiles within some distance of a centre, precomputed for each column of the centre.
type disc struct {
	radius int
	spans  []bitRow
}

func newDisc(radius2, cols int) disc {
	var d disc
	for (d.radius+1)*(d.radius+1) <= radius2 {
		d.radius++
	}
	d.spans = make([]bitRow, 0, cols*(2*d.radius+1))
	for col := range cols {
		for dr := -d.radius; dr <= d.radius; dr++ {
			var span bitRow
			for dc := 0; dr*dr+dc*dc <= radius2; dc++ {
				span = span.or(column(wrap(col-dc, cols))).or(column(wrap(col+dc, cols)))
			}
			d.spans = append(d.spans, span)
		}
	}
	return d
}

// around returns the disc's rows from the top down, and the number of the top row before wrapping.
func (d *disc) around(centre tile) (top int, spans []bitRow) {
	height := 2*d.radius + 1
	return centre.row() - d.radius, d.spans[centre.col()*height:][:height]
}
