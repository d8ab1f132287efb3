// Package kit is everything that a grid bot needs except its strategy: the request types, arithmetic on a torus (a
// board whose edges wrap around), memory of what was seen, path finding, and a planner.
//
// A strategy receives a Game each turn. It calls jobs, such as Gather and Defend, which give orders to free units. An
// order is a goal and a Stance, and a unit is free until it has one. Resolve then turns the orders into moves that
// never collide. A name that ends in 2, such as radius2, is a squared distance.
//
// It uses integers only and breaks every tie by a stated rule, so the same
// requests always give the same moves.
package kit

import "math"

// Tile is row*Cols + col.
type Tile int

// Nowhere stands for no tile.
const Nowhere Tile = -1

// Direction is one step, or none.
type Direction int

// The directions. A tie goes to the earlier one.
const (
	North Direction = iota
	East
	South
	West
	Stay
)

// Board is a torus: its edges wrap around.
type Board struct {
	rows, cols int
	places     []place
	neighbours [][4]uint16
	// The shortest distance along one axis, indexed by the difference of two rows or columns modulo 256.
	down, across [256]uint8
}

type place struct {
	row, col uint8
	word     uint16 // The index of the tileSet word that has this tile.
}

// NewBoard returns a torus of the given size, which must be within MaxSide.
func NewBoard(rows, cols int) Board {
	b := Board{rows: rows, cols: cols, places: make([]place, rows*cols), neighbours: make([][4]uint16, rows*cols)}
	b.down, b.across = gaps(rows), gaps(cols)
	for row := range rows {
		up, down := (row+rows-1)%rows*cols, (row+1)%rows*cols
		for col := range cols {
			here := row * cols
			b.places[here+col] = place{uint8(row), uint8(col), uint16(col/64*(rows+1) + row)}
			b.neighbours[here+col] = [4]uint16{
				uint16(up + col), uint16(here + (col+1)%cols), uint16(down + col), uint16(here + (col+cols-1)%cols),
			}
		}
	}
	return b
}

// At returns the tile at a row and column, which wrap around if they are outside the board.
func (b *Board) At(row, col int) Tile {
	return Tile(wrap(row, b.rows)*b.cols + wrap(col, b.cols))
}

// Row returns a tile's row.
func (b *Board) Row(t Tile) int { return int(b.places[t].row) }

// Col returns a tile's column.
func (b *Board) Col(t Tile) int { return int(b.places[t].col) }

// Next returns the tile one step away, even if it is a wall.
func (b *Board) Next(t Tile, d Direction) Tile {
	if d == Stay {
		return t
	}
	return Tile(b.neighbours[t][d])
}

// Dist2 is the squared distance as the rules measure it, across an edge if that is shorter.
func (b *Board) Dist2(from, to Tile) int {
	p, q := b.places[from], b.places[to]
	rows, cols := int(b.down[p.row-q.row]), int(b.across[p.col-q.col])
	return rows*rows + cols*cols
}

// Manhattan is the number of steps between two tiles if there were no walls.
func (b *Board) Manhattan(from, to Tile) int {
	p, q := b.places[from], b.places[to]
	return int(b.down[p.row-q.row] + b.across[p.col-q.col])
}

// Nearest returns the tile closest to from (the first, if several tie), or Nowhere if there are none.
func (b *Board) Nearest(from Tile, tiles []Tile) Tile {
	best, least := Nowhere, 0
	for _, t := range tiles {
		if d := b.Dist2(from, t); best == Nowhere || d < least {
			best, least = t, d
		}
	}
	return best
}

// Within counts the tiles at a squared distance of radius2 or less from centre.
func (b *Board) Within(centre Tile, radius2 int, tiles []Tile) int {
	count := 0
	for _, t := range tiles {
		if b.Dist2(centre, t) <= radius2 {
			count++
		}
	}
	return count
}

// Centre returns the tile of a group that is nearest to its middle, or Nowhere if there are none. It averages offsets
// from a tile nearby, as a plain mean would put the middle of a group that crosses an edge on the far side of the
// board.
func (b *Board) Centre(tiles []Tile) Tile {
	if len(tiles) == 0 {
		return Nowhere
	}
	middle := tiles[0]
	for range 2 {
		row, col, rows, cols := b.Row(middle), b.Col(middle), 0, 0
		for _, t := range tiles {
			rows += wrap(b.Row(t)-row+b.rows/2, b.rows)
			cols += wrap(b.Col(t)-col+b.cols/2, b.cols)
		}
		middle = b.At(row+rows/len(tiles)-b.rows/2, col+cols/len(tiles)-b.cols/2)
	}
	return b.Nearest(middle, tiles)
}

func gaps(size int) (table [256]uint8) {
	for d := range size {
		short := uint8(min(d, size-d))
		table[uint8(d)], table[uint8(-d)] = short, short
	}
	return table
}

func wrap(n, size int) int {
	if uint(n) < uint(size) {
		return n
	}
	return (n%size + size) % size
}

// root is the square root, rounded down.
func root(n int) int { return int(math.Sqrt(float64(n))) }
