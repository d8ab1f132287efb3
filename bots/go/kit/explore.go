package kit

// A lookout is one of the evenly spaced tiles that scouts go to. The kit records when a unit was last near each one,
// which is much cheaper than recording it for every tile.
type lookout struct {
	tile   Tile
	seenAt int
}

const (
	// A place that was never seen counts as last seen on turn neverSeen.
	neverSeen = -200
	// A scout walks one extra step to a lookout that has been unseen for turnsPerStep more turns.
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

// Explore sends up to limit free units, last turn's scouts first, to the places that have been unseen the longest.
// Each keeps its goal until it is seen. outward is the bonus for each step of distance from home, in tenths of a
// step. Below 0, scouts stay near home.
func (g *Game) Explore(limit, outward int, stance Stance) {
	for _, wasScouting := range [...]bool{true, false} {
		for i, u := range g.Units {
			if limit <= 0 {
				return
			}
			if u.Busy || (u.scouted > 0) != wasScouting {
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
				goal.seenAt = g.Turn // It cannot be reached, so treat it as seen.
			}
		}
	}
}

// Frontier returns the best tile to explore next for a group that stands at from.
func (g *Game) Frontier(from Tile) Tile { return g.lookouts[g.bestLookout(from, 0)].tile }

func (g *Game) bestLookout(from Tile, outward int) int {
	goals := allocate(&g.tiles, len(g.Units))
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
