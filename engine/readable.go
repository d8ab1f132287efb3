package engine

// Readable is a State that provides the data for win probabilities and for a match's story. It is optional for a
// game.
type Readable interface {
	State
	// AppendSignals appends the inputs of the win probability model: numbers from about −1 to 1 that affect the
	// seat's chance of winning. Their count is the same for every seat and position, and none depends on a seat's
	// number.
	AppendSignals(dst []float64, seat Seat) []float64
	// AppendEvents appends what happened in the turn just played.
	AppendEvents(dst []Event) []Event
}

// Event is something that a commentator might mention.
type Event struct {
	// Phrase is what Seat does, in the present tense. {other} and {count} are filled in, and {s} becomes the plural
	// ending. Events that differ only in Count may be added up.
	Phrase      string
	Seat, Other Seat
	Count       int
	// Weight is the value to Seat of one occurrence: 1 is routine, 100 decides matches, and a loss is negative.
	Weight int
}
