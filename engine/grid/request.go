package grid

import (
	"encoding/json"
	"math/bits"
	"strconv"

	"github.com/aicodebattle/acb/engine"
)

// wireText is the text that is the same in every request of a match.
type wireText struct{ head, config string }

func newWireText(matchID string, c config) (wireText, error) {
	id, err := json.Marshal(matchID)
	if err != nil {
		return wireText{}, err
	}
	settings, err := json.Marshal(c)
	return wireText{`{"match_id":` + string(id) + `,"turn":`, `,"config":` + string(settings)}, err
}

func (s *state) AppendRequest(dst []byte, seat engine.Seat, dialect engine.Dialect) []byte {
	s.look(seatID(seat))
	p, nested := &s.players[seat], dialect == Nested

	dst = appendInt(append(dst, s.text.head...), s.turn)
	dst = append(dst, s.text.config...)
	dst = appendInt(append(dst, `,"you":{"id":0,"energy":`...), p.Energy)
	dst = appendInt(append(dst, `,"score":`...), p.Score)

	dst = s.appendUnits(append(dst, `},"bots":[`...), &p.Numbers, nested)
	dst = s.appendVisible(append(dst, `,"energy":[`...), &s.charged)

	dst = append(dst, `,"cores":[`...)
	for _, i := range s.coresByTile {
		if c := &s.cores[i]; s.visible.has(c.at) {
			dst = append(appendOwned(dst, c.at, p.Numbers[c.owner], nested), `,"active":`...)
			dst = append(strconv.AppendBool(dst, !c.Razed), "},"...)
		}
	}
	dst = s.appendVisible(append(closeList(dst), `,"walls":[`...), &s.walls)

	dst = append(dst, `,"dead":[`...)
	for _, death := range s.visibleDeaths(&p.Numbers) {
		dst = append(appendOwned(dst, death.at, uint8(death.seat), nested), "},"...)
	}
	return append(closeList(dst), '}')
}

var (
	rowText     = newNumbered(`{"row":%d,`)
	colText     = newNumbered(`"col":%d`)
	lastColText = newNumbered(`"col":%d},`)
	ownerText   = newNumbered(`,"owner":%d},`)
)

// appendUnits writes the units in sight, and closes the list.
func (s *state) appendUnits(dst []byte, numbers *[maxSeats]uint8, nested bool) []byte {
	dst = reserve(dst, 3*len(s.units))
	for word, seen := range s.visible[:2*s.rows] {
		for units := s.occupied[word] & seen; units != 0; units &= units - 1 {
			at := tile(64*word + bits.TrailingZeros64(units))
			number := numbers[s.units[s.unitIndex[at]-1].owner]
			if nested {
				dst = append(appendOwned(dst, at, number, true), "},"...)
			} else {
				dst = ownerText.put(colText.put(rowText.put(dst, at.row()), at.col()), int(number))
			}
		}
	}
	return closeList(dst)
}

// appendVisible writes the tiles of the set that are in sight, and closes the list.
func (s *state) appendVisible(dst []byte, set *tileSet) []byte {
	for word, seen := range s.visible[:2*s.rows] {
		seen &= set[word]
		if seen != 0 {
			dst = appendPositions(reserve(dst, 2*64), word/2, word%2*64, seen)
		}
	}
	return closeList(dst)
}

func appendPositions(dst []byte, row, firstCol int, cols uint64) []byte {
	for ; cols != 0; cols &= cols - 1 {
		dst = lastColText.put(rowText.put(dst, row), firstCol+bits.TrailingZeros64(cols))
	}
	return dst
}

// appendOwned writes a position and an owner, without the object's closing brace.
func appendOwned(dst []byte, at tile, owner uint8, nested bool) []byte {
	if nested {
		dst = append(dst, `{"position":`...)
	}
	dst = colText.put(rowText.put(reserve(dst, 2), at.row()), at.col())
	if nested {
		dst = append(dst, '}')
	}
	return append(append(dst, `,"owner":`...), '0'+owner)
}
