// Package strategy is the house bot swarm. New units, called recruits, wait at home. They then join one main group,
// called the body, which moves toward the enemy's centre.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const (
	friendRadius2 = 9   // Every unit keeps within 3 tiles of a friend.
	rallySize     = 3   // Recruits leave together once there are this many
	rallyRadius2  = 36  // within this squared distance of home.
	bodyRadius2   = 30  // The body's squared radius is this, plus one for each unit.
	gatherReach   = 30  // The most steps that a unit walks to a node.
	escortUnits   = 12  // With this many units, every gatherer and scout gets an escort,
	escortReach   = 30  // from up to this many steps away.
	scouts        = 5   // How many units look for nodes and cores.
	scoutBias     = 0   // Below 0, scouts search near home first.
	alarmRadius2  = 49  // An enemy within this squared distance of a core is a threat.
	spareGuards   = 2   // Defenders to send in addition to one for each enemy.
	guardReach    = 20  // The most steps that a defender walks.
	sightRadius2  = 49  // The body attacks enemies within this squared distance of its centre,
	crowdSize     = 4   // if there are this many.
	stormUnits    = 12  // A body of this many units attacks a core,
	stormPercent  = 150 // if the swarm has this percentage of the enemies recently seen.
)

// The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See kit.Stance.
const (
	winCost    = -25
	workTrade  = 10
	workLoss   = 60
	marchTrade = 30
	marchLoss  = 80
	stormTrade = -5
	stormLoss  = 25
)

var (
	work  = kit.Stance{Win: winCost, Trade: workTrade, Loss: workLoss}
	march = kit.Stance{Win: winCost, Trade: marchTrade, Loss: marchLoss}
	storm = kit.Stance{Win: winCost, Trade: stormTrade, Loss: stormLoss}
)

// The roles that are stored in a unit's Note.
const (
	recruit = iota
	joining
	member
)

// Play gives one turn's orders.
func Play(g *kit.Game) {
	g.Defend(alarmRadius2, spareGuards, guardReach, march)
	others := g.Free()
	g.Gather(kit.All, gatherReach, kit.All, work)
	g.Explore(scouts, scoutBias, kit.Shy)
	if len(g.Units) >= escortUnits {
		escort(g, g.Select(others, func(u *kit.Unit) bool { return u.Busy }))
	}
	rally(g)
	advance(g)
	g.Garrison(kit.All, march)
	g.Resolve()
}

// escort gives a companion to each unit that works away from the body.
func escort(g *kit.Game, workers []*kit.Unit) {
	free := g.Free()
	g.Match(free, kit.All, escortReach, work, g.Tiles(workers)...)
	for _, u := range free {
		if u.Busy && u.Steps == 1 && g.Within(u.Tile, 0, g.Cores) == 0 {
			g.Hold(u, work)
		}
	}
}

func withNote(g *kit.Game, note int) []*kit.Unit {
	return g.Select(g.Units, func(u *kit.Unit) bool { return !u.Busy && u.Note == note })
}

// rally sends the recruits at home to join the body, once there are enough of them.
func rally(g *kit.Game) {
	ready := g.Select(withNote(g, recruit), func(u *kit.Unit) bool {
		return len(g.Cores) == 0 || g.Within(u.Tile, rallyRadius2, g.Cores) > 0
	})
	if len(ready) >= rallySize {
		for _, u := range ready {
			u.Note = joining
		}
	}
}

func advance(g *kit.Game) {
	away := g.Select(g.Free(), func(u *kit.Unit) bool { return u.Note != recruit })
	body := withNote(g, member)
	if len(body) < rallySize {
		body = away
	}
	if len(body) == 0 {
		return
	}
	centre, tiles := g.Centre(g.Tiles(body)), g.Tiles(away)
	for i, u := range away {
		u.Note = joining
		if g.Dist2(u.Tile, centre) <= bodyRadius2+len(body) && hasFriend(g, tiles, i) {
			u.Note = member
		}
	}
	body = withNote(g, member)
	stance, storming := march, len(body) >= stormUnits && g.Ahead(0, stormPercent)
	if storming {
		stance = storm
	}
	g.March(body, kit.All, kit.All, stance, target(g, centre, storming))
	g.March(away, kit.All, kit.All, march, centre)
}

// hasFriend reports whether another of the tiles is near tiles[i]. Its neighbours in the list are checked first,
// because they are the most likely.
func hasFriend(g *kit.Game, tiles []kit.Tile, i int) bool {
	beside := tiles[max(i-2, 0):min(i+3, len(tiles))]
	return g.Within(tiles[i], friendRadius2, beside) > 1 || g.Within(tiles[i], friendRadius2, tiles) > 1
}

// target returns the body's goal: the centre of a group of enemies in sight, or otherwise the nearest sign of enemy
// territory.
func target(g *kit.Game, centre kit.Tile, storming bool) kit.Tile {
	if storming && len(g.EnemyCores) > 0 {
		return g.Nearest(centre, g.EnemyCores)
	}
	near := g.Filter(g.Enemies, func(t kit.Tile) bool { return g.Dist2(t, centre) <= sightRadius2 })
	if len(near) >= crowdSize {
		return g.Centre(near)
	}
	if held := g.NodeTiles(func(n kit.Node) bool { return n.Contested }); len(held) > 0 {
		return g.Nearest(centre, held)
	}
	if len(g.EnemyCores) > 0 {
		return g.Nearest(centre, g.EnemyCores)
	}
	if len(g.Enemies) > 0 {
		return g.Centre(g.Enemies)
	}
	return g.Frontier(centre)
}
