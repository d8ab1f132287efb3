package gridmap

// board numbers the tiles of a torus row by row.
type board struct{ rows, cols int }

func (b board) tiles() int { return b.rows * b.cols }

func (b board) index(p Pos) int { return p[0]*b.cols + p[1] }

func (b board) pos(tile int) Pos { return Pos{tile / b.cols, tile % b.cols} }

func (b board) wrap(row, col int) Pos {
	return Pos{(row%b.rows + b.rows) % b.rows, (col%b.cols + b.cols) % b.cols}
}

// distance2 is the squared distance, measured across an edge if that is shorter.
func (b board) distance2(p, q Pos) int {
	rows, cols := max(p[0]-q[0], q[0]-p[0]), max(p[1]-q[1], q[1]-p[1])
	rows, cols = min(rows, b.rows-rows), min(cols, b.cols-cols)
	return rows*rows + cols*cols
}

const unreached = -1

// walk returns the number of steps to each tile from the nearest start, or unreached.
func (b board) walk(wall []bool, starts ...Pos) []int16 {
	steps := make([]int16, b.tiles())
	for tile := range steps {
		steps[tile] = unreached
	}
	queue := make([][2]int16, 0, b.tiles())
	visit := func(row, col int, count int16) {
		if tile := row*b.cols + col; steps[tile] == unreached && !wall[tile] {
			steps[tile] = count
			queue = append(queue, [2]int16{int16(row), int16(col)})
		}
	}
	for _, start := range starts {
		visit(start[0], start[1], 0)
	}
	for head := 0; head < len(queue); head++ {
		row, col := int(queue[head][0]), int(queue[head][1])
		count := steps[row*b.cols+col] + 1
		visit(before(row, b.rows), col, count)
		visit(after(row, b.rows), col, count)
		visit(row, before(col, b.cols), count)
		visit(row, after(col, b.cols), count)
	}
	return steps
}

func before(i, side int) int {
	if i == 0 {
		return side - 1
	}
	return i - 1
}

func after(i, side int) int {
	if i == side-1 {
		return 0
	}
	return i + 1
}
