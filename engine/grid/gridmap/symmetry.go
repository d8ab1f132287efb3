package gridmap

// motion is a symmetry of the torus: a swap of the axes, then mirrors, then a shift.
type motion struct {
	swap, flipRows, flipCols bool
	shift                    Pos
}

func (b board) move(m motion, p Pos) Pos {
	if m.swap {
		p[0], p[1] = p[1], p[0]
	}
	if m.flipRows {
		p[0] = b.rows - 1 - p[0]
	}
	if m.flipCols {
		p[1] = b.cols - 1 - p[1]
	}
	p[0] += m.shift[0]
	if p[0] >= b.rows {
		p[0] -= b.rows
	}
	p[1] += m.shift[1]
	if p[1] >= b.cols {
		p[1] -= b.cols
	}
	return p
}

// shiftsFor is the number of equal shifts that take a generated map round the torus.
func shiftsFor(players int) int {
	switch players {
	case 3, 6:
		return 3
	case 5:
		return 5
	}
	return 1
}

// seatMotions returns, for each seat, the motion that carries seat 0 onto it. Together they form a group.
func seatMotions(b board, players int, random *splitMix) []motion {
	if players == 4 {
		return []motion{{}, {swap: true, flipCols: true}, {flipRows: true, flipCols: true}, {swap: true, flipRows: true}}
	}
	// The shift has one of two slopes, chosen at random. Five seats are placed like the moves of a chess knight,
	// which spreads them evenly.
	shifts := shiftsFor(players)
	slope := max(1, shifts/2) + random.below(2)
	var motions []motion
	for i := range shifts {
		shift := b.wrap(i*b.rows/shifts, i*slope*b.cols/shifts)
		motions = append(motions, motion{shift: shift})
		if players%2 == 0 {
			motions = append(motions, motion{flipRows: true, flipCols: true, shift: shift})
		}
	}
	return motions
}
