package kit

import "math/bits"

// tileSet has a bit for each tile. A word holds 64 columns of one row. After the last row comes
// a spare word, and then on a wide board the same again for the further columns.
type tileSet []uint64

func (b *Board) newTileSet() tileSet { return make(tileSet, (b.rows+1)*((b.cols+63)/64)) }

func (s tileSet) has(p place) bool { return s[p.word]>>(p.col&63)&1 != 0 }
func (s tileSet) add(p place)      { s[p.word] |= 1 << (p.col & 63) }
func (s tileSet) remove(p place)   { s[p.word] &^= 1 << (p.col & 63) }

// lowestTile returns the tile of the lowest bit in set, which is one word of a tileSet.
func (b *Board) lowestTile(word int, set uint64) Tile {
	if word > b.rows {
		return Tile((word-b.rows-1)*b.cols + 64 + bits.TrailingZeros64(set))
	}
	return Tile(word*b.cols + bits.TrailingZeros64(set))
}

// disc has, for each column of a centre, the rows of the tiles within some distance, from the top.
type disc [][][2]uint64

func (b *Board) newDisc(radius2 int) disc {
	d, reach := make(disc, b.cols), root(radius2)
	for centre := range d {
		d[centre] = make([][2]uint64, 2*reach+1)
		for i := range d[centre] {
			width := root(radius2 - (i-reach)*(i-reach))
			for offset := -width; offset <= width; offset++ {
				col := wrap(centre+offset, b.cols)
				d[centre][i][col/64] |= 1 << (col % 64)
			}
		}
	}
	return d
}

func (b *Board) removeDisc(s tileSet, d disc, centre Tile) {
	spans := d[b.Col(centre)]
	top := b.Row(centre) - len(spans)/2
	for i, span := range spans {
		row := wrap(top+i, b.rows)
		s[row] &^= span[0]
		if span[1] != 0 {
			s[b.rows+1+row] &^= span[1]
		}
	}
}
