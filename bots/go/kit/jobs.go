package kit

const (
	errandSlack      = 2  // A node is nearby if it is at most this many steps more than the energy interval away.
	lastStandRadius2 = 20 // An enemy this near has almost reached the core.
	searchParty      = 6  // How many units explore when a raid has no target.
)

// Gather sends up to limit free units to the uncontested nodes within radius2 of home or of any core, one unit to
// each node. No unit walks more than reach steps. If there are more nodes than units, nearby charged nodes come
// first.
func (g *Game) Gather(limit, reach, radius2 int, stance Stance) {
	open := func(n Node) bool {
		return !n.Contested && (g.Dist2(n.Tile, g.Home) <= radius2 || g.Within(n.Tile, radius2, g.Cores) > 0)
	}
	free := g.Free()
	if len(free) == 0 {
		return
	}
	nodes := g.NodeTiles(open)
	if min(limit, len(free)) < len(nodes) {
		charged := g.NodeTiles(func(n Node) bool { return n.Charged && open(n) })
		limit -= g.Match(free, limit, min(reach, g.EnergyInterval+errandSlack), stance, charged...)
		nodes = g.unserved(nodes, charged)
	}
	g.Match(free, limit, reach, stance, nodes...)
}

// unserved returns the nodes, without the targets that the last Match found a unit for.
func (g *Game) unserved(nodes, targets []Tile) []Tile {
	return g.Filter(nodes, func(node Tile) bool {
		for k, t := range targets {
			if t == node {
				return !g.waves[k].served
			}
		}
		return true
	})
}

// Intruders returns the enemies within radius2 of one of the player's cores.
func (g *Game) Intruders(radius2 int) []Tile {
	return g.Filter(g.Enemies, func(enemy Tile) bool { return g.Within(enemy, radius2, g.Cores) > 0 })
}

// Defend protects each core from the enemies within radius2 of it. It sends one free unit per enemy, plus spare more,
// from up to reach steps away, to stand between the core and the nearest enemy. If an enemy has almost reached the
// core, they accept dying to kill it, whatever their stance.
func (g *Game) Defend(radius2, spare, reach int, stance Stance) {
	for _, core := range g.Cores {
		if count := g.Within(core, radius2, g.Enemies); count > 0 {
			nearest, defenderStance := g.Nearest(core, g.Enemies), stance
			if g.Dist2(core, nearest) <= lastStandRadius2 {
				defenderStance.Trade = min(defenderStance.Trade, Fierce.Trade)
			}
			g.March(g.Units, count+spare, reach, defenderStance, g.Between(core, nearest))
		}
	}
}

// Garrison brings up to limit free units, nearest first, to the player's cores or else to Home. They stop a few steps
// away, so that new units can leave.
func (g *Game) Garrison(limit int, stance Stance) {
	free, posts := g.Free(), g.Cores
	if len(posts) == 0 {
		posts = []Tile{g.Home}
	}
	ordered := g.March(free, limit, All, Stance{}, posts...)
	stopSteps := 2 + root(ordered)
	for _, u := range free {
		if !u.Busy {
			continue
		}
		u.Stance = stance
		if u.Steps <= stopSteps {
			u.Steps, u.closer = 0, [4]bool{}
		}
	}
}

// Raid sends every free unit to the nearest enemy core. If none is known, they attack the enemies in sight. If there
// are none, a few of them explore.
func (g *Game) Raid(stance Stance) {
	targets := g.EnemyCores
	if len(targets) == 0 {
		targets = g.Enemies
	}
	if g.March(g.Units, All, All, stance, targets...) == 0 {
		g.Explore(searchParty, 0, stance)
	}
}

// Between returns the tile halfway from one tile to another, on a straight path that stops at a wall.
func (g *Game) Between(from, to Tile) Tile {
	for range (g.Manhattan(from, to) + 1) / 2 {
		from = g.Toward(from, to)
	}
	return from
}

// Toward returns the tile nearest to another, among from and its neighbours that are not walls.
func (g *Game) Toward(from, to Tile) Tile {
	best, least := from, g.Dist2(from, to)
	for d := range Stay {
		if next := g.Next(from, d); !g.Wall(next) && g.Dist2(next, to) < least {
			best, least = next, g.Dist2(next, to)
		}
	}
	return best
}
