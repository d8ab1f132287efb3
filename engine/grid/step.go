package grid

import (
	"math/bits"
	"slices"
)

func (s *state) Step() {
	startedAlive := s.seatsWithUnits()
	s.last.reset()
	s.move()
	s.fight()
	slices.SortStableFunc(s.last.deaths, func(a, b event) int { return int(a.at) - int(b.at) })
	s.capture()
	s.collect()
	s.spawn()
	s.charge()
	s.turn++
	s.checkEnd(startedAlive)
}

func (s *state) move() {
	for i := range s.units {
		u := &s.units[i]
		if u.order == stay {
			continue
		}
		to := s.neighbour(u.at, u.order)
		if s.walls.has(to) {
			u.order = stay
			continue
		}
		s.last.moves = append(s.last.moves, event{u.at, u.owner, u.order})
		s.unplace(u)
		u.at = to
	}
	// All moving units leave their tiles before any is placed, so that two units can swap.
	collided := false
	for i := range s.units {
		u := &s.units[i]
		if u.order == stay {
			continue
		}
		u.order = stay
		if other := s.unitOn(u.at); other != nil {
			u.dying, other.dying = true, true
			collided = true
		} else {
			s.place(i)
		}
	}
	if collided {
		s.removeDying()
	}
}

func (s *state) fight() {
	// Being in range is mutual, so the largest army's loads can be counted while visiting only its enemies.
	largest, contact := s.largestArmy(), false
	for i := range s.units {
		if u := &s.units[i]; u.owner != largest {
			s.countLoads(u, largest)
			contact = contact || u.load > 0
		}
	}
	if !contact {
		return
	}
	for i := range s.units {
		if u := &s.units[i]; u.load > 0 {
			s.resolveAttackOn(u)
		}
	}
	s.removeDying()
}

func (s *state) largestArmy() (largest seatID) {
	for seat := range s.players {
		if s.players[seat].units > s.players[largest].units {
			largest = seatID(seat)
		}
	}
	return largest
}

// countLoads sets a unit's load, and adds 1 to the load of each enemy in range that belongs to seat. A load fits in a
// byte: the widest attack covers 161 tiles.
func (s *state) countLoads(u *unit, seat seatID) {
	own := &s.ownedBy[u.owner]
	top, spans := s.attack.around(u.at)
	for i, span := range spans {
		row := wrap(top+i, s.rows)
		for enemies := s.occupied.row(row).except(own.row(row)).and(span); !enemies.empty(); enemies = enemies.rest() {
			u.load++
			if enemy := s.unitOn(tileAt(row, enemies.first())); enemy.owner == seat {
				enemy.load++
			}
		}
	}
}

// resolveAttackOn marks a unit as dying if an enemy in range has the same load or a lower one, and counts the kill.
func (s *state) resolveAttackOn(u *unit) {
	var attackers seatSet
	top, spans := s.attack.around(u.at)
	for i, span := range spans {
		row := wrap(top+i, s.rows)
		for enemies := s.occupied.row(row).except(s.ownedBy[u.owner].row(row)).and(span); !enemies.empty(); enemies = enemies.rest() {
			enemy := s.unitOn(tileAt(row, enemies.first()))
			attackers |= 1 << enemy.owner
			u.dying = u.dying || enemy.load <= u.load
		}
	}
	if !u.dying {
		return
	}
	for seat := range s.players {
		if attackers.has(seatID(seat)) {
			s.players[seat].Kills++
		}
	}
}

const (
	pointsForCore = 2
	penaltyOfLoss = 1
)

func (s *state) capture() {
	for i := range s.cores {
		c := &s.cores[i]
		if u := s.unitOn(c.at); u != nil && !c.Razed && u.owner != c.owner {
			c.Razed = true
			s.players[u.owner].Score += pointsForCore
			s.players[c.owner].Score -= penaltyOfLoss
			s.last.captures = append(s.last.captures, event{at: c.at, seat: u.owner})
		}
	}
}

func (s *state) collect() {
	for _, node := range s.nodes {
		if !s.charged.has(node) {
			continue
		}
		near := s.seatsAround(node)
		if near == 0 {
			continue
		}
		s.charged.remove(node)
		if seat := seatID(bits.TrailingZeros8(uint8(near))); near == 1<<seat {
			s.players[seat].Energy++
			s.players[seat].Collected++
			s.last.collected = append(s.last.collected, event{at: node, seat: seat})
		} else {
			s.last.denied = append(s.last.denied, event{at: node})
		}
	}
}

func (s *state) seatsAround(node tile) seatSet {
	var seats seatSet
	top, spans := s.harvest.around(node)
	for i, span := range spans {
		row := wrap(top+i, s.rows)
		for near := s.occupied.row(row).and(span); !near.empty(); near = near.rest() {
			seats |= 1 << s.unitOn(tileAt(row, near.first())).owner
		}
	}
	return seats
}

func (s *state) spawn() {
	for c := s.nextToSpawn(); c != nil; c = s.nextToSpawn() {
		s.players[c.owner].Energy -= s.config.SpawnCost
		c.LastSpawn = s.turn
		s.addUnit(c.at, c.owner)
		s.last.spawns = append(s.last.spawns, event{at: c.at, seat: c.owner})
	}
}

func (s *state) nextToSpawn() *core {
	var next *core
	for i := range s.cores {
		c := &s.cores[i]
		ready := !c.Razed && s.unitIndex[c.at] == 0 && s.players[c.owner].Energy >= s.config.SpawnCost
		if ready && (next == nil || c.LastSpawn < next.LastSpawn) {
			next = c
		}
	}
	return next
}

func (s *state) charge() {
	if s.turn%s.config.EnergyInterval != 0 {
		return
	}
	for _, node := range s.nodes {
		if !s.charged.has(node) {
			s.charged.add(node)
			s.last.charged = append(s.last.charged, event{at: node})
		}
	}
}
