// Package strategy is the house bot gatherer. It puts a unit on every uncontested node, explores for more nodes and
// stays out of attack range, until it has enough units to raid.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const (
	gatherReach  = 40  // The most steps that a unit walks to a node.
	scouts       = 3   // How many units look for more nodes.
	scoutBias    = -4  // Scouts search near home first.
	alarmRadius2 = 64  // An enemy within this squared distance of a core is a threat.
	spareGuards  = 2   // Defenders to send in addition to one for each enemy.
	guardReach   = 8   // The most steps that a defender walks.
	guardUnits   = 8   // With fewer units than this it has no guards.
	raidUnits    = 40  // It raids once it has at least this many units,
	raidPercent  = 200 // and at least this percentage of the enemies recently seen.
	homeGuard    = 4   // How many units stay at home during a raid.
)

// firm never walks into range, but does not retreat when an enemy comes into range.
var firm = kit.Stance{Win: -15, Trade: 15, Loss: 80, Detour: true}

// Play gives one turn's orders.
func Play(g *kit.Game) {
	if len(g.Units) >= guardUnits {
		g.Defend(alarmRadius2, spareGuards, guardReach, firm)
	}
	g.Gather(kit.All, gatherReach, kit.All, kit.Shy)
	g.Explore(scouts, scoutBias, kit.Shy)
	if g.Ahead(raidUnits, raidPercent) {
		g.Garrison(homeGuard, firm)
		g.Raid(kit.Fierce)
	}
	g.Garrison(kit.All, firm)
	g.Resolve()
}
