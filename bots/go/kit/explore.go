package kit

// A lookout is one of a lattice of tiles. The kit notes when it last had a good view
// of each, which is far cheaper than noting it for every tile.
type lookout struct {
	tile   Tile
	seenAt int
}

const (
	// neverSeen makes ground not yet seen look this many turns older than turn 0.
	neverSeen = -200
	// turnsPerStep is how much longer unseen a lookout must be to be worth one more step.
	turnsPerStep = 6
	// Scouts keep their goals scoutSpacing steps apart if they can.
	scoutSpacing = 16
)

// lookoutLines is the two rows of lookouts that a row lies between, or the same for a column.
type lookoutLines [2]struct{ index, dist2 int }

func (g *Game) placeLookouts() {
	spacing := max(3, root(g.VisionRadius2/2)+1)
	for row := 0; row < g.Rows; row += spacing {
		for col := 0; col < g.Cols; col += spacing {
			g.lookouts = append(g.lookouts, lookout{g.At(row, col), neverSeen})
		}
	}
	g.lookoutRows = linesAround(g.Rows, spacing, (g.Cols+spacing-1)/spacing)
	g.lookoutCols = linesAround(g.Cols, spacing, 1)
}

// linesAround covers one side of the board. From one line of lookouts to the next, their index grows by stride.
func linesAround(side, spacing, stride int) []lookoutLines {
	around, short := make([]lookoutLines, side), gaps(side)
	for at := range around {
		for k := range around[at] {
			line := wrap(at/spacing+k, (side+spacing-1)/spacing)
			gap := int(short[uint8(at-line*spacing)])
			around[at][k].index, around[at][k].dist2 = line*stride, gap*gap
		}
	}
	return around
}

// observeLookouts checks the four lookouts around each unit.
func (g *Game) observeLookouts() {
	goodView2 := g.VisionRadius2 / 2
	for _, u := range g.Units {
		rows, cols := &g.lookoutRows[g.Row(u.Tile)], &g.lookoutCols[g.Col(u.Tile)]
		for _, row := range rows {
			for _, col := range cols {
				if row.dist2+col.dist2 <= goodView2 {
					g.lookouts[row.index+col.index].seenAt = g.Turn
				}
			}
		}
	}
}

// Explore sends up to limit free units, last turn's scouts first, to ground that has
// gone unseen the longest. Each keeps its goal until it is seen. outward is what a
// step further from home is worth, in tenths of a step; below 0 keeps scouts close.
func (g *Game) Explore(limit, outward int, stance Stance) {
	for _, veterans := range [...]bool{true, false} {
		for i, u := range g.Units {
			if limit <= 0 {
				return
			}
			if u.Busy || (u.scouted > 0) != veterans {
				continue
			}
			limit--
			if u.scouted == 0 || g.lookouts[u.scouted-1].seenAt == g.Turn {
				u.scouted = 1 + g.bestLookout(u.Tile, outward)
			}
			goal := &g.lookouts[u.scouted-1]
			guarded := stance.Detour && g.Within(goal.tile, contestRadius2, g.Enemies) > 0
			if !guarded && g.March(g.Units[i:i+1], 1, All, stance, goal.tile) == 1 {
				u.lookout = u.scouted
			} else {
				goal.seenAt = g.Turn // There is no way there, so try elsewhere.
			}
		}
	}
}

// Frontier returns the place most worth exploring for a group at from.
func (g *Game) Frontier(from Tile) Tile { return g.lookouts[g.bestLookout(from, 0)].tile }

func (g *Game) bestLookout(from Tile, outward int) int {
	goals := carve(&g.tiles, len(g.Units))
	for _, u := range g.Units {
		if u.scouted > 0 && u.Tile != from {
			goals = append(goals, g.lookouts[u.scouted-1].tile)
		}
	}
	best, least := 0, 1<<30
	for i, l := range g.lookouts {
		if l.seenAt == g.Turn || g.Wall(l.tile) {
			continue
		}
		cost := 10*(g.Manhattan(from, l.tile)-(g.Turn-l.seenAt)/turnsPerStep) - outward*g.Manhattan(g.Home, l.tile)
		for _, goal := range goals {
			cost += 10 * max(0, scoutSpacing-g.Manhattan(goal, l.tile))
		}
		if cost < least {
			best, least = i, cost
		}
	}
	return best
}
