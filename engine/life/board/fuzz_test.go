package board

import (
	"maps"
	"testing"
)

// FuzzLifeBoard checks that an accepted text names only cells on the board, each of them once, and that it is written
// back as the same cells.
func FuzzLifeBoard(f *testing.F) {
	for _, seed := range []string{"!", "2A.B$3$62.4B!", "1023$1023.A!", "1024$A!", "99999A!", "0A0$0.B!"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var b Board
		cells, again := map[[2]int]int{}, map[[2]int]int{}
		err := ReadRLE(text, func(colour, x, y int) {
			if min(x, y) < 0 || max(x, y) >= Size || !b.Plant(colour, x, y) {
				t.Fatalf("%d,%d is off the board, or named twice", x, y)
			}
			cells[[2]int{x, y}] = colour
		})
		if err != nil {
			return
		}
		written := string(b.AppendRLE(nil, 0))
		if err := ReadRLE(written, func(colour, x, y int) { again[[2]int{x, y}] = colour }); err != nil || !maps.Equal(cells, again) {
			t.Fatalf("%q is written back as %q: %v", text, written, err)
		}
	})
}
