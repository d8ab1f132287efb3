// Package strategy decides the moves. This is the file to change.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const (
	alarmRadius2 = 64  // An enemy within this squared distance of a core is a threat.
	spareGuards  = 1   // Defenders to send in addition to one for each enemy.
	guardReach   = 12  // The most steps that a defender walks.
	gatherReach  = 30  // The most steps that a unit walks to a node.
	scouts       = 2   // How many units look for nodes and cores.
	scoutBias    = -4  // Below 0, scouts search near home first. Above 0, far from home first.
	raidUnits    = 20  // It raids once it has at least this many units,
	raidPercent  = 150 // and at least this percentage of the enemies recently seen.
	homeGuard    = 2   // How many units stay at home during a raid.
)

// Play gives one turn's orders. Each job takes only units without an order, so earlier jobs have priority.
func Play(g *kit.Game) {
	g.Defend(alarmRadius2, spareGuards, guardReach, kit.Careful)
	g.Gather(kit.All, gatherReach, kit.All, kit.Careful)
	g.Explore(scouts, scoutBias, kit.Shy)
	if g.Ahead(raidUnits, raidPercent) {
		g.Garrison(homeGuard, kit.Careful)
		g.Raid(kit.Bold)
	}
	g.Garrison(kit.All, kit.Careful)
	g.Resolve()
}
