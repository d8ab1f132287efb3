// Package lifebots has the two house bots of life. Sower plants cells at random. Gardener plants seeds, which are
// small patterns that are known to grow, and a plot is one square of the grid that it uses to find empty space. They
// keep no memory, so the same request always gets the same reply.
package lifebots

import (
	"encoding/json"
	"errors"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/aicodebattle/acb/engine/life"
	"github.com/aicodebattle/acb/engine/life/board"
)

// Bot chooses a move's cells.
type Bot func(request, *rand.Rand) ([]life.Cell, error)

type request struct {
	MatchID        string `json:"match_id"`
	Turn           int    `json:"turn"`
	Generation     int    `json:"generation"`
	MaxGenerations int    `json:"max_generations"`
	Board          string `json:"board"`
}

// Turn answers a request with a move.
func (choose Bot) Turn(dst []byte, _ string, body []byte) ([]byte, error) {
	var r request
	if err := json.Unmarshal(body, &r); err != nil || r.Board == "" {
		return nil, errors.Join(errors.New("this is not a life request"), err)
	}
	seed := fnv.New64a()
	seed.Write([]byte(r.MatchID))
	cells, err := choose(r, rand.New(rand.NewPCG(seed.Sum64(), uint64(r.Turn))))
	if err == nil {
		cells, err = withoutLive(cells, r.Board)
	}
	if err != nil {
		return nil, err
	}
	reply, err := json.Marshal(map[string][]life.Cell{"cells": cells})
	return append(dst, reply...), err
}

// withoutLive removes the cells that the game would ignore: those that are alive already or listed twice.
func withoutLive(cells []life.Cell, text string) ([]life.Cell, error) {
	var wantedRows [board.Size]bool
	for _, cell := range cells {
		wantedRows[cell[1]] = true
	}
	taken := map[life.Cell]bool{}
	err := board.ReadRLE(text, func(_, x, y int) {
		if wantedRows[y] {
			taken[life.Cell{x, y}] = true
		}
	})
	return slices.DeleteFunc(cells, func(cell life.Cell) (wasted bool) {
		wasted = taken[cell]
		taken[cell] = true
		return wasted
	}), err
}

// Sower plants a block, which keeps it alive, and a few random cells somewhere else.
func Sower(_ request, random *rand.Rand) ([]life.Cell, error) {
	const patch, handful = 5, 12
	x, y := random.IntN(board.Size-1), random.IntN(board.Size-1)
	cells := []life.Cell{{x, y}, {x + 1, y}, {x, y + 1}, {x + 1, y + 1}}
	x, y = random.IntN(board.Size-patch), random.IntN(board.Size-patch)
	for _, i := range random.Perm(patch * patch)[:handful] {
		cells = append(cells, life.Cell{x + i%patch, y + i/patch})
	}
	return cells, nil
}

// Gardener plants the seeds that will be largest when the game ends, each on the emptiest ground that it finds.
func Gardener(r request, random *rand.Rand) (cells []life.Cell, err error) {
	var ground ground
	if err := board.ReadRLE(r.Board, func(_, x, y int) { ground.add(x, y, 1) }); err != nil {
		return nil, err
	}
	age := min(max(r.MaxGenerations-r.Generation, 1), longestForecast)
	for {
		seed := bestSeed(age, life.MaxCells-len(cells))
		if seed == nil {
			return cells, nil
		}
		x, y := ground.emptiest(random)
		ground.add(x, y, seed.sizes[age])
		// Mirrored at random, so that gliders move in all directions.
		flipX, flipY := 1-2*random.IntN(2), 1-2*random.IntN(2)
		for _, cell := range seed.cells {
			cells = append(cells, life.Cell{x + flipX*cell[0], y + flipY*cell[1]})
		}
	}
}

const longestForecast = 250

// seed is a small pattern, and its number of cells at each age on an empty board.
type seed struct {
	cells []life.Cell
	sizes [longestForecast + 1]int
}

var seeds = sync.OnceValue(func() (grown []*seed) {
	// A block's first three cells, the T, a row of five, the R-pentomino, pi and acorn.
	for _, pattern := range []string{"2A$A!", "3A$.A!", "5A!", ".2A$2A$.A!", "3A$A.A$A.A!", ".A$3.A$2A2.3A!"} {
		s, b := new(seed), new(board.Board)
		_ = board.ReadRLE(pattern, func(_, x, y int) { // The patterns are well formed.
			s.cells = append(s.cells, life.Cell{x, y})
			b.Plant(0, board.Size/2+x, board.Size/2+y)
		})
		for age := range s.sizes {
			s.sizes[age] = b.Count(0)
			b.Step()
		}
		grown = append(grown, s)
	}
	return grown
})

// bestSeed returns the seed that grows the most cells for each cell planted, among those that fit the budget.
func bestSeed(age, budget int) (best *seed) {
	for _, s := range seeds() {
		if len(s.cells) <= budget && (best == nil || s.sizes[age]*len(best.cells) > best.sizes[age]*len(s.cells)) {
			best = s
		}
	}
	return best
}

const plotSide, plots = 16, board.Size / 16

// ground counts the live cells of each plot.
type ground [plots][plots]int

func (g *ground) add(x, y, cells int) { g[y/plotSide][x/plotSide] += cells }

// emptiest tries some random plots, and returns the middle of the one with the fewest cells around it. Near cells
// count for more than far ones.
func (g *ground) emptiest(random *rand.Rand) (x, y int) {
	const tries, reach = 60, 2
	least := -1
	for range tries {
		column, row, crowd := reach+random.IntN(plots-2*reach), reach+random.IntN(plots-2*reach), 0
		for dy := -reach; dy <= reach; dy++ {
			for dx := -reach; dx <= reach; dx++ {
				crowd += g[row+dy][column+dx] << (2 * (reach - max(dx, -dx, dy, -dy)))
			}
		}
		if least < 0 || crowd < least {
			least, x, y = crowd, column*plotSide+plotSide/2, row*plotSide+plotSide/2
		}
	}
	return x, y
}
