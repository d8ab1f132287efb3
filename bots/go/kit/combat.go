package kit

// Stance says how willing a unit is to fight. Win, Trade and Loss are the costs of a move after which it would kill
// and survive, kill and die, or only die. A negative cost attracts the unit. For scale, one step toward its goal is
// worth 10. Each move is scored twice, as if the enemies stay and as if they advance, and the costs are added.
type Stance struct {
	Win, Trade, Loss int
	// Detour makes its paths and moves avoid all tiles that are now in an enemy's attack range.
	Detour bool
}

// Stances that suit most jobs.
var (
	// Shy avoids every fight.
	Shy = Stance{Win: 60, Trade: 80, Loss: 100, Detour: true}
	// Careful takes only the fights that it wins.
	Careful = Stance{Win: -15, Trade: 40, Loss: 80}
	// Bold also accepts a trade, which is dying to kill an enemy.
	Bold = Stance{Win: -20, Trade: 0, Loss: 60}
	// Fierce prefers a trade to not fighting, and avoids only a fight that it is sure to lose.
	Fierce = Stance{Win: -25, Trade: -10, Loss: 18}
)

// What the enemies may do this turn.
const (
	hold = iota
	advance
	scenarios
)

// foe is an enemy, with its tile and its load in each scenario. Its load is the number of the player's units in its
// attack range. A unit dies if an enemy in range has the same load or a lower one.
type foe struct {
	tile [scenarios]Tile
	load [scenarios]int
	// target is the tile of the player's unit that is nearest to it (the first, if several tie).
	target      Tile
	targetDist2 int
}

// contact is a foe that a mover may meet.
type contact struct {
	*foe
	// inRange has, for each scenario, a bit for each direction that would leave the two in range.
	inRange [scenarios]uint8
}

// contactRadius2 is the largest squared distance that two steps can bring within range.
func (g *Game) contactRadius2() int { return g.AttackRadius2 + 4*root(g.AttackRadius2) + 4 }

// findFoes lists for each mover the enemies that could be in range after both have stepped. An advancing enemy is
// assumed to step toward its target.
func (g *Game) findFoes() {
	contact2 := g.contactRadius2()
	g.foes, g.contacts = g.foes[:0], g.contacts[:0]
	for _, enemy := range g.Enemies {
		g.foes = append(g.foes, foe{tile: [scenarios]Tile{enemy, enemy}, target: Nowhere, targetDist2: contact2 + 1})
	}
	g.index(&g.enemyCrowd, g.Enemies)
	for i := range g.movers {
		m, start := &g.movers[i], len(g.contacts)
		m.foeDist2 = contact2 + 1
		for _, e := range g.near(&g.enemyCrowd, m.Tile, contact2) {
			f, d := &g.foes[e], g.Dist2(m.Tile, g.Enemies[e])
			g.contacts = append(g.contacts, contact{foe: f})
			m.foeDist2 = min(m.foeDist2, d)
			if d < f.targetDist2 {
				f.target, f.targetDist2 = m.Tile, d
			}
		}
		m.foes = g.contacts[start:]
	}
	for e := range g.foes {
		if f := &g.foes[e]; f.target != Nowhere {
			f.tile[advance] = g.Toward(f.tile[hold], f.target)
		}
	}
	for i := range g.movers {
		m := &g.movers[i]
		for k := range m.foes {
			c := &m.foes[k]
			c.inRange = [scenarios]uint8{g.stepsInRange(m.Tile, c.tile[hold]), g.stepsInRange(m.Tile, c.tile[advance])}
		}
	}
}

// stepsInRange has a bit for each direction that leads from a tile to within range of an enemy's.
func (g *Game) stepsInRange(from, enemy Tile) uint8 {
	p, q := g.places[from], g.places[enemy]
	rows, cols := int(q.row)-int(p.row), int(q.col)-int(p.col)
	if rows < 0 {
		rows += g.rows
	}
	if cols < 0 {
		cols += g.cols
	}
	return g.rangeByOffset[rows*g.cols+cols]
}

// newRangeByOffset computes stepsInRange from tile 0 to every other.
func (g *Game) newRangeByOffset() []uint8 {
	table, reach := make([]uint8, len(g.places)), root(g.AttackRadius2)+1
	for row := -reach; row <= reach; row++ {
		for col := -reach; col <= reach; col++ {
			for d := range Stay + 1 {
				if enemy := g.At(row, col); g.Dist2(g.Next(0, d), enemy) <= g.AttackRadius2 {
					table[enemy] |= 1 << d
				}
			}
		}
	}
	return table
}

// engage adds change, 1 or -1, to the load of each foe in range of the mover's planned tile.
func (m *mover) engage(change int) {
	d := m.Move & 7
	for _, c := range m.foes {
		c.load[hold] += change * int(c.inRange[hold]>>d&1)
		c.load[advance] += change * int(c.inRange[advance]>>d&1)
	}
}

// risk is what the fight after a step would cost a mover, given the other units' planned moves.
func (m *mover) risk(d Direction) int {
	cost, step := 0, uint8(1)<<(d&7)
	for s := range scenarios {
		load, lightest := 0, All
		for i := range m.foes {
			if c := &m.foes[i]; c.inRange[s]&step != 0 {
				load, lightest = load+1, min(lightest, c.load[s]+1)
			}
		}
		switch {
		case load == 0:
		case load < lightest:
			cost += m.Stance.Win
		case load == lightest:
			cost += m.Stance.Trade
		default:
			cost += m.Stance.Loss
		}
	}
	return cost
}
