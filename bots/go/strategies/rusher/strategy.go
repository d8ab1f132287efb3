// Package strategy is the house bot rusher. It explores until it knows an enemy core, then sends its units there by
// the shortest path.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const (
	farmers      = 4   // How many units gather near home, to pay for new units.
	farmRadius2  = 200 // The largest squared distance of those nodes from a core.
	farmReach    = 20  // The most steps that one of those units walks to a node.
	snackReach   = 2   // The most steps that an attacking unit walks to collect energy.
	scouts       = 8   // How many units explore at the same time.
	scoutBias    = 6   // Scouts search far from home first.
	tradingUnits = 4   // With fewer units than this, it avoids losing a unit to kill one.
)

// The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See kit.Stance.
const (
	winCost   = -15
	rushTrade = -2
	rushLoss  = 20
)

var rush = kit.Stance{Win: winCost, Trade: rushTrade, Loss: rushLoss}

// Play gives one turn's orders.
func Play(g *kit.Game) {
	stance := rush
	if len(g.Units) < tradingUnits {
		stance = kit.Careful
	}
	g.Gather(farmers, farmReach, farmRadius2, kit.Careful)
	snacks := g.NodeTiles(func(n kit.Node) bool { return n.Charged && !n.Contested })
	g.Match(g.Units, kit.All, snackReach, stance, snacks...)
	g.March(g.Units, kit.All, kit.All, stance, g.EnemyCores...)
	g.Explore(scouts, scoutBias, kit.Shy)
	g.March(g.Units, kit.All, kit.All, stance, g.Enemies...)
	g.Resolve()
}
