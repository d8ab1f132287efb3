package grid

import (
	"cmp"
	"slices"
)

// look computes the tiles that a seat sees, and assigns a number to each player that it sees for the first time.
func (s *state) look(seat seatID) {
	clear(s.visible[:2*s.rows])
	for _, u := range s.units {
		if u.owner != seat {
			continue
		}
		top, spans := s.sight.around(u.at)
		// The rows that go past the last one begin again at the first.
		for top = wrap(top, s.rows); top+len(spans) > s.rows; top = 0 {
			s.visible.addRows(top, spans[:s.rows-top])
			spans = spans[s.rows-top:]
		}
		s.visible.addRows(top, spans)
	}
	if !s.hasMetEveryone(seat) {
		s.meetVisiblePlayers(seat)
	}
}

func (s *state) hasMetEveryone(seat seatID) bool {
	return int(slices.Max(s.players[seat].Numbers[:])) == len(s.players)-1
}

// meetVisiblePlayers numbers the players in the order of the request's lists, so that a number does not reveal a
// seat.
func (s *state) meetVisiblePlayers(seat seatID) {
	numbers := &s.players[seat].Numbers
	meet := func(other seatID, at tile) {
		if other != seat && numbers[other] == 0 && s.visible.has(at) {
			numbers[other] = slices.Max(numbers[:]) + 1
		}
	}
	for row := range s.rows {
		for others := s.occupied.row(row).except(s.ownedBy[seat].row(row)).and(s.visible.row(row)); !others.empty(); others = others.rest() {
			u := s.unitOn(tileAt(row, others.first()))
			meet(u.owner, u.at)
		}
	}
	for _, i := range s.coresByTile {
		meet(s.cores[i].owner, s.cores[i].at)
	}
	for _, death := range s.last.deaths {
		meet(death.seat, death.at)
	}
}

// visibleDeaths lists the deaths in sight, with the viewer's numbers in place of seats.
func (s *state) visibleDeaths(numbers *[maxSeats]uint8) []event {
	s.seenDead = s.seenDead[:0]
	for _, death := range s.last.deaths {
		if s.visible.has(death.at) {
			s.seenDead = append(s.seenDead, event{at: death.at, seat: seatID(numbers[death.seat])})
		}
	}
	slices.SortFunc(s.seenDead, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.seat, b.seat))
	})
	return s.seenDead
}
