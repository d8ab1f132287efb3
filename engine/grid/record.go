package grid

import "math/bits"

func (s *state) AppendRecord(dst []byte) []byte {
	dst = append(dst, '{')
	dst = s.appendBySeat(dst, `"moves":{`, s.last.moves, s.appendMoves)
	dst = appendEvents(dst, `"deaths":[`, s.last.deaths, appendTileAndSeat)
	dst = appendEvents(dst, `"captures":[`, s.last.captures, appendTileAndSeat)
	dst = s.appendBySeat(dst, `"energy_collected":{`, s.last.collected, s.appendCollected)
	dst = appendEvents(dst, `"energy_denied":[`, s.last.denied, appendTile)
	dst = appendEvents(dst, `"spawns":[`, s.last.spawns, appendTileAndSeat)
	dst = appendEvents(dst, `"energy_spawned":[`, s.last.charged, appendTile)
	dst = append(dst, `"scores":[`...)
	for seat := range s.players {
		dst = append(appendInt(dst, s.players[seat].Score), ',')
	}
	return append(closeList(dst), '}')
}

type eventWriter func(dst []byte, e event) []byte

func appendEvents(dst []byte, opening string, events []event, write eventWriter) []byte {
	if len(events) == 0 {
		return dst
	}
	dst = append(dst, opening...)
	for _, e := range events {
		dst = append(write(dst, e), ',')
	}
	return append(closeList(dst), ',')
}

func (s *state) appendBySeat(dst []byte, opening string, events []event, write func([]byte, seatID) []byte) []byte {
	if len(events) == 0 {
		return dst
	}
	dst = append(dst, opening...)
	for seat := range seatID(len(s.players)) {
		start := len(dst)
		dst = write(append(dst, '"', '0'+byte(seat), '"', ':', '['), seat)
		if dst[len(dst)-1] == '[' {
			dst = dst[:start]
		} else {
			dst = append(closeList(dst), ',')
		}
	}
	return append(closeWith(dst, '}'), ',')
}

var (
	openRowText = newNumbered(`[%d,`)
	numberText  = newNumbered(`%d`)
	moveRowText = newNumbered(`{"from":[%d,`)
	moveColText = newNumbered(`%d],"dir":"`)
)

// appendMoves sorts the moves by row and column, because gzip compresses that a tenth better than the order of the
// units.
func (s *state) appendMoves(dst []byte, seat seatID) []byte {
	for _, e := range s.last.moves {
		if e.seat == seat {
			s.movedFrom.add(e.at)
			s.heading[e.at] = e.dir
		}
	}
	dst = reserve(dst, 2*len(s.last.moves))
	for word, moved := range s.movedFrom[:2*s.rows] {
		for ; moved != 0; moved &= moved - 1 {
			at := tile(64*word + bits.TrailingZeros64(moved))
			dst = moveColText.put(moveRowText.put(dst, at.row()), at.col())
			dst = append(dst, directionLetters[s.heading[at]], '"', '}', ',')
		}
	}
	clear(s.movedFrom[:2*s.rows])
	return dst
}

func (s *state) appendCollected(dst []byte, seat seatID) []byte {
	for _, e := range s.last.collected {
		if e.seat == seat {
			dst = append(appendTile(dst, e), ',')
		}
	}
	return dst
}

func appendOpenTile(dst []byte, at tile) []byte {
	return numberText.put(openRowText.put(reserve(dst, 2), at.row()), at.col())
}

func appendTile(dst []byte, e event) []byte { return append(appendOpenTile(dst, e.at), ']') }

func appendTileAndSeat(dst []byte, e event) []byte {
	return append(appendOpenTile(dst, e.at), ',', '0'+byte(e.seat), ']')
}
