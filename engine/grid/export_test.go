package grid

import "github.com/aicodebattle/acb/engine"

// Move is an order that has been read already.
type Move = entry

// TakenMoves returns the moves of the last reply.
func TakenMoves(s engine.State) []Move { return s.(*state).reply.entries }

// Units counts the units of all seats.
func Units(s engine.State) int { return len(s.(*state).units) }

// Deaths counts the deaths of the last turn.
func Deaths(s engine.State) int { return len(s.(*state).last.deaths) }

// Give applies a seat's orders, as Order does once it has read them.
func Give(s engine.State, seat engine.Seat, moves []Move) {
	s.(*state).applyOrders(seatID(seat), moves, 0)
}

func (m Move) Parts() (row, col int, direction string) {
	return int(m.row), int(m.col), directionLetters[m.dir : m.dir+1]
}
