package board

import (
	"math/rand/v2"
	"testing"
)

// reference is the rules cell by cell: 0 is dead, and 1 and 2 are the colours. It has a dead border.
type reference [Size + 2][Size + 2]uint8

func (r *reference) stepInto(next *reference) {
	for y := 1; y <= Size; y++ {
		for x := 1; x <= Size; x++ {
			var around [3]int
			for _, d := range [8][2]int{{-1, -1}, {-1, 0}, {-1, 1}, {0, -1}, {0, 1}, {1, -1}, {1, 0}, {1, 1}} {
				around[r[y+d[0]][x+d[1]]]++
			}
			switch own := r[y][x]; {
			case own != 0 && (around[own] == 2 || around[own] == 3):
				next[y][x] = own
			case own == 0 && around[1] == 3 && around[2] == 0:
				next[y][x] = 1
			case own == 0 && around[2] == 3 && around[1] == 0:
				next[y][x] = 2
			default:
				next[y][x] = 0
			}
		}
	}
}

// fillRandomly fills a square, in which the given share of the live cells is of colour 1.
func fillRandomly(random *rand.Rand, b *Board, r *reference, left, top, side int, share float64) {
	for range side * side / 2 {
		x, y, colour := min(max(left+random.IntN(side), 0), Size-1), min(max(top+random.IntN(side), 0), Size-1), 0
		if random.Float64() < share {
			colour = 1
		}
		if b.Plant(colour, x, y) {
			r[y+1][x+1] = uint8(colour + 1)
		}
	}
}

func TestStepAgreesWithTheReference(t *testing.T) {
	random, b, r, next := rand.New(rand.NewPCG(1, 2)), new(Board), new(reference), new(reference)
	for _, corner := range [][2]int{{-9, -9}, {-9, 1000}, {1000, -9}, {1000, 1000}} {
		fillRandomly(random, b, r, corner[0], corner[1], 32, 0.1)
	}
	for generation := range 8 {
		// Small patches across the corners of tiles, with empty tiles between them.
		for i := range 30 {
			fillRandomly(random, b, r, 64*random.IntN(17)-random.IntN(8), 16*random.IntN(65)-random.IntN(8), 3+i%9, float64(i%3)/2)
		}
		fillRandomly(random, b, r, 400, 400, 150, 0.5)
		b.Step()
		r.stepInto(next)
		r, next = next, r
		read, counts := new(reference), [2]int{}
		err := ReadRLE(string(b.AppendRLE(nil, 0)), func(colour, x, y int) {
			read[y+1][x+1] = uint8(colour + 1)
			counts[colour]++
		})
		if err != nil || *read != *r || counts != [2]int{b.Count(0), b.Count(1)} {
			t.Fatalf("generation %d differs (%v)", generation, err)
		}
	}
}

func TestExamples(t *testing.T) {
	for before, want := range map[string]string{
		"2$.3A!":      "$2.A$2.A$2.A!",
		"2$.3A2$2.B!": "$2.A$2.A!",
		"3A!":         ".A$.A!",
		"2A2B$2A2B!":  "2A2B$2A2B!",
		"5$70.A!":     "!",
	} {
		b := new(Board)
		err := ReadRLE(before, func(colour, x, y int) { b.Plant(colour, x, y) })
		b.Step()
		if err != nil || string(b.AppendRLE(nil, 0)) != want {
			t.Errorf("%s became %s, want %s (%v)", before, b.AppendRLE(nil, 0), want, err)
		}
	}
	for _, text := range []string{"A", "1025A!", "1024$A!", "99999999999999999999.!", "C!"} {
		if ReadRLE(text, func(_, _, _ int) {}) == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func BenchmarkGeneration(b *testing.B) {
	random, dense, sparse, r := rand.New(rand.NewPCG(1, 2)), new(Board), new(Board), new(reference)
	fillRandomly(random, sparse, new(reference), 500, 500, 40, 0)
	fillRandomly(random, dense, r, 0, 0, Size, 0.5)
	for name, board := range map[string]*Board{"dense": dense, "sparse": sparse} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				board.Step()
				board.current = 1 - board.current // The same generation again, so that it stays as dense.
			}
		})
	}
	b.Run("reference", func(b *testing.B) {
		for next := new(reference); b.Loop(); {
			r.stepInto(next)
		}
	})
}
