// Package strategy is the house bot guardian. It surrounds each of its cores with a ring of units, gathers nearby and
// scouts with single units. It attacks only with the units that the ring does not need.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const (
	gatherRadius2 = 100 // It gathers within 10 tiles,
	gatherReach   = 30  // and a unit walks at most this many steps to a node.
	fewestNodes   = 5   // It looks further out until it has this many nodes.
	alarmRadius2  = 100 // An enemy within this squared distance of a core is a threat.
	spareGuards   = 2   // Defenders to send in addition to one for each enemy.
	guardReach    = 14  // The most steps that a defender walks.
	bankEnergy    = 6   // Energy kept for an emergency,
	bankUnits     = 8   // once it has this many units.
	unitsPerScout = 6
	mostScouts    = 2
	scoutBias     = 0
	sortieUnits   = 22  // It raids once it has at least this many units,
	sortiePercent = 150 // and at least this percentage of the enemies recently seen.
	garrison      = 8   // How many units stay at home during a raid.
)

// The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See kit.Stance.
const (
	winCost     = -15
	guardTrade  = 25
	guardLoss   = 80
	sortieTrade = 0
	sortieLoss  = 40
)

var (
	guard  = kit.Stance{Win: winCost, Trade: guardTrade, Loss: guardLoss}
	sortie = kit.Stance{Win: winCost, Trade: sortieTrade, Loss: sortieLoss}
)

// posts are the tiles of the ring, as offsets from a core.
var posts = [...][2]int{
	{-2, 0},
	{0, 2},
	{2, 0},
	{0, -2},
	{-2, 2},
	{2, 2},
	{2, -2},
	{-2, -2},
	{-3, 1},
	{1, 3},
	{3, -1},
	{-1, -3},
	{-3, -1},
	{-1, 3},
	{3, 1},
	{1, -3},
}

// Play gives one turn's orders.
func Play(g *kit.Game) {
	bank(g)
	g.Defend(alarmRadius2, spareGuards, guardReach, guard)
	g.Gather(kit.All, gatherReach, pasture(g), guard)
	g.Explore(min(mostScouts, 1+len(g.Units)/unitsPerScout), scoutBias, kit.Shy)
	if g.Ahead(sortieUnits, sortiePercent) {
		ring(g, garrison)
		g.Raid(sortie)
	}
	ring(g, kit.All)
	g.Garrison(kit.All, guard)
	g.Resolve()
}

// bank blocks spawning by keeping a unit on each core until enough energy is saved. It stops when a threat appears.
func bank(g *kit.Game) {
	if len(g.Units) < bankUnits || g.Energy >= bankEnergy+g.SpawnCost || len(g.Intruders(alarmRadius2)) > 0 {
		return
	}
	for _, core := range g.Cores {
		if u := g.UnitAt(core); u != nil {
			g.Hold(u, guard)
		}
	}
}

// pasture is the squared radius to gather in: the usual one, or a larger one if that contains too few nodes.
func pasture(g *kit.Game) int {
	nodes := g.NodeTiles(func(n kit.Node) bool { return !n.Contested })
	radius2 := gatherRadius2
	for radius2 < kit.All && len(nodes) > 0 && g.Within(g.Home, radius2, nodes) < fewestNodes {
		radius2 += radius2/4 + 1
	}
	return radius2
}

func ring(g *kit.Game, limit int) {
	tiles := make([]kit.Tile, 0, 64)
	for _, core := range g.Cores {
		for _, post := range posts {
			if t := g.At(g.Row(core)+post[0], g.Col(core)+post[1]); !g.Wall(t) {
				tiles = append(tiles, t)
			}
		}
	}
	g.Match(g.Units, limit, guardReach, guard, tiles...)
}
