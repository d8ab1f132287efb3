package maze

import (
	"math"
	"math/bits"
)

// LastTick ends the game.
const LastTick = 2000

// The lengths of a hawk's rests.
const shortRest, longRest = 6, 11

// Threat is the changing state of one threat. Only At and Facing are shown to bots.
type Threat struct {
	At Tile `json:"at"`
	// Goal is the tile on which an owl last saw the player, or the tile that a hawk is moving to.
	Goal Tile `json:"goal"`
	// Draws counts the pseudo-random numbers that the threat has used.
	Draws  uint16    `json:"draws"`
	Facing Direction `json:"facing"`
	// Rest is the remaining length of a hawk's rest. While the hawk moves to a goal, Rest is the length of the next
	// rest, negated.
	Rest int8 `json:"rest"`
}

// State is a position. It holds no pointer, so assignment copies it and == compares it.
type State struct {
	// Tick is the one to be played next, from 1.
	Tick    uint16
	Player  Tile
	Threats [MaxThreats]Threat
}

// Start is the opening position.
func (m *Maze) Start() State {
	s := State{Tick: 1, Player: m.player}
	for i, home := range m.homes {
		s.Threats[i] = Threat{At: home, Goal: home, Facing: Up, Rest: shortRest}
	}
	return s
}

// Active reports whether threats act in a tick.
func Active(tick int) bool {
	switch {
	case tick > 901:
		return true
	case tick > 701:
		return tick%2 == 1
	case tick > 500:
		return tick%3 == 2
	case tick > 300:
		return tick%4 == 0
	}
	return tick%5 == 0
}

// Personality returns the value of "personality" that bots are sent in that tick.
func Personality(tick int) string {
	return [...]string{"lazy", "tease", "awake", "hungry", "insane"}[min(max(tick-103, 0)/200, 4)]
}

// Advance plays a tick, up to LastTick, and reports whether a threat is then on the player's tile.
func (m *Maze) Advance(s *State, move Direction) (caught bool) {
	old, tick := s.Player, int(s.Tick)
	s.Player = m.tiles[old].next[move]
	s.Tick++
	if !Active(tick) {
		return m.Threatened(s, s.Player)
	}
	owlsLook := (tick+59)%60 < 10
	for i, style := range m.Styles {
		t := &s.Threats[i]
		here, step := &m.tiles[t.At], t.Facing
		switch style {
		case Bull:
			if here.exits>>t.Facing&1 == 0 {
				step = t.drawExit(here.exits)
			}
		case Goldfish:
			step = t.drawExit(here.exits)
		case Shark:
			step = firstInSharkOrder[m.stepsToward(t.At, old)]
		case Owl:
			if owlsLook {
				t.Goal = s.Player
			}
			step = m.Toward(t.At, t.Goal)
		case Deer:
			step = m.deerStep(t, old, m.homes[i])
		case Hawk:
			step = m.hawkStep(t, s.Player)
		}
		if step != Stay {
			t.At, t.Facing = here.next[step], step
		}
		caught = caught || t.At == s.Player
	}
	return caught
}

// Threatened reports whether a threat stands on a tile.
func (m *Maze) Threatened(s *State, at Tile) bool {
	for i := range m.Styles {
		if s.Threats[i].At == at {
			return true
		}
	}
	return false
}

func (m *Maze) deerStep(t *Threat, player, home Tile) Direction {
	const fleeDistance2 = 36
	here, goal := &m.tiles[t.At], &m.tiles[player]
	if distance2(here, goal) <= fleeDistance2 {
		goal = &m.tiles[home]
	}
	exits := here.exits
	if exits.count() > 1 {
		exits &^= 1 << (t.Facing ^ 1)
	}
	best, least := Stay, math.MaxInt
	for ; exits != 0; exits &= exits - 1 {
		step := firstInStandardOrder[exits&15]
		if distance := distance2(&m.tiles[here.next[step]], goal); distance < least {
			best, least = step, distance
		}
	}
	return best
}

func distance2(a, b *tile) int {
	dx, dy := int(a.x-b.x), int(a.y-b.y)
	return dx*dx + dy*dy
}

func (m *Maze) hawkStep(t *Threat, player Tile) Direction {
	if here, there := &m.tiles[t.At], &m.tiles[player]; here.rowRun == there.rowRun || here.columnRun == there.columnRun {
		t.Goal, t.Rest = player, -shortRest
	}
	switch {
	case t.Rest < 0 && t.At != t.Goal:
		return m.Toward(t.At, t.Goal)
	case t.Rest < 0:
		t.Rest = -t.Rest
	case t.Rest > 1:
		t.Rest--
	case len(m.posts) == 0:
		t.Rest = shortRest
	default:
		t.Goal, t.Rest = m.posts[t.draw(len(m.posts))], -longRest
	}
	return Stay
}

func (t *Threat) draw(options int) int {
	t.Draws++
	return int(fractions[t.Draws%uint16(len(fractions))] * float64(options))
}

func (t *Threat) drawExit(exits directions) Direction {
	return nthExit[exits&15][t.draw(exits.count())&3]
}

func (d directions) count() int { return bits.OnesCount8(uint8(d)) }

// fractions has the pseudo-random number from 0 to 1 for each draw. A threat draws at most once a tick.
var fractions = func() (r [2048]float64) {
	for c := range r {
		// The conversion prevents a fused multiply-subtract, which rounds differently.
		x := float64(10000 * math.Sin(float64(c)))
		r[c] = x - math.Floor(x)
	}
	return r
}()

// These tables are indexed by a set of directions. They have the set's members in order, followed by Stay.
var (
	nthExit              = members(Left, Right, Up, Down)
	firstInStandardOrder = firsts(nthExit)
	firstInSharkOrder    = firsts(members(Right, Down, Up, Left))
)

func members(order ...Direction) (bySet [16][4]Direction) {
	for set := range bySet {
		bySet[set] = [4]Direction{Stay, Stay, Stay, Stay}
		found := bySet[set][:0]
		for _, d := range order {
			if set>>d&1 != 0 {
				found = append(found, d)
			}
		}
	}
	return bySet
}

func firsts(members [16][4]Direction) (bySet [16]Direction) {
	for set := range bySet {
		bySet[set] = members[set][0]
	}
	return bySet
}
