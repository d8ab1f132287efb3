package grid

import (
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

const maxSeats = gridmap.MaxPlayers

// seatID is an engine.Seat, small enough to keep units compact.
type seatID uint8

// seatSet has a bit for each seat.
type seatSet uint8

func (s seatSet) has(seat seatID) bool { return s&(1<<seat) != 0 }

type unit struct {
	at    tile
	owner seatID
	order direction
	// load is the number of enemies in attack range. It is 0 outside the fight phase.
	load  uint8
	dying bool
}

type core struct {
	at    tile
	owner seatID
	coreStatus
}

type coreStatus struct {
	Razed bool `json:"razed"`
	// LastSpawn is −1 until the core first spawns.
	LastSpawn int `json:"last_spawn"`
}

type player struct {
	Score     int `json:"score"`
	Energy    int `json:"energy"`
	Collected int `json:"collected"`
	Kills     int `json:"kills"`
	// DominantFor counts the consecutive turns at whose end the player had at least 80% of all units.
	DominantFor int `json:"dominant_for"`
	// Numbers has the owner number that this player's requests use for each seat, or 0 for a seat that it has not
	// seen.
	Numbers [maxSeats]uint8 `json:"numbers"`
	units   int
}

// event is something that happened to a seat on a tile.
type event struct {
	at   tile
	seat seatID
	dir  direction
}

// events is what happened in the last turn.
type events struct {
	moves, deaths, captures, collected, denied, spawns, charged []event
}

// usualUnits is the initial capacity of the lists, so that an ordinary turn allocates nothing.
const usualUnits = 256

func newEvents() events {
	list := func() []event { return make([]event, 0, usualUnits) }
	return events{list(), list(), list(), list(), list(), list(), list()}
}

func (e *events) reset() {
	*e = events{e.moves[:0], e.deaths[:0], e.captures[:0], e.collected[:0], e.denied[:0], e.spawns[:0], e.charged[:0]}
}

// state holds the units twice: in a list, oldest first, and by tile for look-up.
type state struct {
	config config
	torus
	walls                  tileSet
	nodes                  []tile // sorted
	cores                  []core // in map order
	coresByTile            []int
	sight, attack, harvest disc
	text                   wireText

	turn    int
	units   []unit
	players []player
	charged tileSet
	last    events
	result  *engine.Result

	// unitIndex has, for each tile, 1 + the index of its unit in units, or 0.
	unitIndex []uint16
	occupied  tileSet
	ownedBy   [maxSeats]tileSet

	visible tileSet
	// movedFrom and heading, which is indexed by tile, are working space for sorting the moves of a record.
	movedFrom tileSet
	heading   []direction
	seenDead  []event
	redone    []byte
	reply     replyReader

	// standing caches every seat's standing for one turn. standingTurn is that turn's number plus one.
	standing     [maxSeats]standing
	standingTurn int
}

func newState(c config, layout *gridmap.Map) *state {
	const harvestRadius2 = 2
	s := &state{
		config:    c,
		torus:     torus{c.Rows, c.Cols},
		sight:     newDisc(c.VisionRadius2, c.Cols),
		attack:    newDisc(c.AttackRadius2, c.Cols),
		harvest:   newDisc(harvestRadius2, c.Cols),
		players:   make([]player, layout.Players),
		heading:   make([]direction, c.Rows<<colBits),
		units:     make([]unit, 0, usualUnits),
		last:      newEvents(),
		seenDead:  make([]event, 0, usualUnits),
		unitIndex: make([]uint16, c.Rows<<colBits),
	}
	for _, pos := range layout.Walls {
		s.walls.add(tileOf(pos))
	}
	for _, pos := range layout.EnergyNodes {
		s.nodes = append(s.nodes, tileOf(pos))
	}
	slices.Sort(s.nodes)
	for i, c := range layout.Cores {
		s.cores = append(s.cores, core{tileOf(c.Pos), seatID(c.Owner), coreStatus{LastSpawn: -1}})
		s.coresByTile = append(s.coresByTile, i)
	}
	slices.SortFunc(s.coresByTile, func(a, b int) int { return int(s.cores[a].at) - int(s.cores[b].at) })
	return s
}

func (s *state) Turn() int              { return s.turn }
func (s *state) Result() *engine.Result { return s.result }

func (s *state) Asks(seat engine.Seat) bool {
	return s.result == nil && s.players[seat].units > 0
}

func (s *state) unitOn(t tile) *unit {
	if i := s.unitIndex[t]; i != 0 {
		return &s.units[i-1]
	}
	return nil
}

// unitOf returns the seat's unit at a position that has not been validated, or nil.
func (s *state) unitOf(seat seatID, row, col int) *unit {
	if s.contains(row, col) {
		if u := s.unitOn(tileAt(row, col)); u != nil && u.owner == seat {
			return u
		}
	}
	return nil
}

func (s *state) addUnit(at tile, owner seatID) {
	s.units = append(s.units, unit{at: at, owner: owner})
	s.players[owner].units++
	s.place(len(s.units) - 1)
}

func (s *state) place(i int) {
	u := &s.units[i]
	s.unitIndex[u.at] = uint16(i + 1)
	s.occupied.add(u.at)
	s.ownedBy[u.owner].add(u.at)
}

func (s *state) unplace(u *unit) {
	s.unitIndex[u.at] = 0
	s.occupied.remove(u.at)
	s.ownedBy[u.owner].remove(u.at)
}

func (s *state) removeDying() {
	alive := s.units[:0]
	for _, u := range s.units {
		if u.dying {
			s.unplace(&u)
			s.players[u.owner].units--
			s.last.deaths = append(s.last.deaths, event{at: u.at, seat: u.owner})
		} else {
			u.load = 0
			alive = append(alive, u)
			s.unitIndex[u.at] = uint16(len(alive))
		}
	}
	s.units = alive
}

func (s *state) seatsWithUnits() seatSet {
	var seats seatSet
	for seat := range s.players {
		if s.players[seat].units > 0 {
			seats |= 1 << seat
		}
	}
	return seats
}
