package kit

// Assign assigns a different column to each row so that the total cost is the lowest possible, by the Hungarian
// method. It returns each row's column. rows must not exceed cols.
func Assign(rows, cols int, cost func(row, col int) int) []int {
	const infinity = 1 << 30
	// Rows and columns count from 1 here; column 0 holds the row being placed.
	n := cols + 1
	space := make([]int, 7*n)
	rowPrice, colPrice, holder, via := space[:n], space[n:2*n], space[2*n:3*n], space[3*n:4*n]
	slack, visited, chosen := space[4*n:5*n], space[5*n:6*n], space[6*n:6*n+rows]
	for row := 1; row <= rows; row++ {
		for c := range n {
			slack[c], visited[c] = infinity, 0
		}
		col := 0
		for holder[0] = row; holder[col] != 0; {
			visited[col] = 1
			r, next, rise := holder[col], 0, infinity
			for c := 1; c < n; c++ {
				if visited[c] == 1 {
					continue
				}
				if reduced := cost(r-1, c-1) - rowPrice[r] - colPrice[c]; reduced < slack[c] {
					slack[c], via[c] = reduced, col
				}
				if slack[c] < rise {
					next, rise = c, slack[c]
				}
			}
			for c := range n {
				if visited[c] == 1 {
					rowPrice[holder[c]] += rise
					colPrice[c] -= rise
				} else {
					slack[c] -= rise
				}
			}
			col = next
		}
		for ; col != 0; col = via[col] {
			holder[col] = holder[via[col]]
		}
	}
	for c := 1; c < n; c++ {
		if holder[c] != 0 {
			chosen[holder[c]-1] = c - 1
		}
	}
	return chosen
}
