// Package engine holds the contract that every game meets. Rules live in its
// subpackages, and use no I/O, clock, goroutines or global randomness.
package engine

import (
	"encoding/json"
	"errors"
	"time"
)

// Seat is a player's position in a match, from 0.
type Seat int

// Dialect names a variant of a game's wire format. The zero value is the usual one.
type Dialect string

// Game makes the positions of one game.
type Game interface {
	Info() Info
	// Prepare turns a user's wishes into the config and map of a match.
	Prepare(Options) (Setup, error)
	// Start returns the opening position, or the one that a State.Snapshot saved.
	Start(setup Setup, snapshot json.RawMessage) (State, error)
}

// Info is what the arena must know of a game without knowing its rules.
type Info struct {
	Name               string
	MinSeats, MaxSeats int
	// Formats are the seat counts that the ladder plays, smallest first.
	Formats []int
	// Dialects are those beyond the usual one.
	Dialects []Dialect
	// Settings are the keys that Options.Settings may have.
	Settings []string
	// Timeout is a bot's time for one exchange.
	Timeout time.Duration
	// CrashAfter is the number of failures in a row after which a bot is not asked again.
	CrashAfter int
	// Conditions explains each way to end, as a clause that can follow "because".
	Conditions map[string]string
	// Manual is the page that has the protocol, such as docs/authors/protocol.md.
	Manual string
	// Unsigned is set if bots are plain HTTP: their URL is called as it is, without a
	// signature or a health route, and the status of an answer does not count.
	Unsigned bool
	League   League
	// PerfectScore is the most that a solo game gives. Nothing less counts as a win.
	PerfectScore int
}

// Solo reports whether a bot plays alone. Such bots are ranked by their mean score.
func (i Info) Solo() bool { return i.MaxSeats == 1 }

// League is how a game's bots are ranked over a series of matches.
type League int

// The kinds of league.
const (
	// ByPoints has every two bots meet, and gives 1 for a win and a half for a draw.
	ByPoints League = iota
	// ByMargin has every two bots meet, and counts wins minus losses.
	ByMargin
	// Championship seats all bots in every match, and counts wins, then summed scores.
	Championship
	// ByMeanScore has each bot play alone.
	ByMeanScore
)

// MapSet is a Game that is played on a few maps of its own.
type MapSet interface {
	// MapIDs are sorted, and unique across games.
	MapIDs() []string
	// Map returns what Options.Map takes.
	Map(id string) ([]byte, bool)
}

// FolderMaps is a Game whose maps are kept as folders.
type FolderMaps interface {
	// PackMap turns a folder into what Options.Map takes. For a missing file, read gives fs.ErrNotExist.
	PackMap(read func(name string) ([]byte, error)) ([]byte, error)
}

// Addressed is a State whose requests tell a bot its own URL. No record or snapshot holds one.
type Addressed interface {
	SetURL(seat Seat, url string)
}

// Options are a user's wishes for a match.
type Options struct {
	Seats int
	// Seed decides whatever the rest leaves open, such as the map.
	Seed uint64
	// Map is a map file's content, or nil for one made from Seed.
	Map []byte
	// MaxTurns is the game's own default when 0.
	MaxTurns int
	Settings map[string]string
}

// Setup decides a match, together with the bots' replies. Prepare fills in Config and Map.
type Setup struct {
	MatchID string
	// Names has the name of each seat's bot.
	Names  []string
	Config json.RawMessage
	Map    json.RawMessage
}

// State is a match in progress. In each turn, every seat that it Asks gets a
// request and may Order; then Step plays the turn. An asked seat without orders
// has failed, and the game decides what that costs. A game that takes turns asks
// one seat at a time, and one that plans ahead asks nobody between plans.
//
// A State is not safe for concurrent use.
type State interface {
	// Turn is the number of turns played so far.
	Turn() int
	Asks(Seat) bool
	// AppendRequest appends the body that the seat is sent this turn.
	AppendRequest(dst []byte, seat Seat, dialect Dialect) []byte
	// Order takes a seat's reply. If the error wraps ErrJSON or ErrSchema, no part
	// of the reply took effect. Errors never quote the reply: they are published.
	Order(seat Seat, reply []byte, dialect Dialect) ([]Ignored, error)
	Step()
	// AppendRecord appends the replay's entry for the turn just played. In every game it has
	// "scores", by seat, and under "moves" a list for each seat that made any.
	AppendRecord(dst []byte) []byte
	// Redo plays a turn from its replay entry, and fails if anything else happens than it records.
	Redo(record []byte) error
	// Result is nil until the game is over.
	Result() *Result
	// Snapshot saves the position between two turns.
	Snapshot() (json.RawMessage, error)
}

// Ignored counts the entries of a reply that were skipped for one reason.
type Ignored struct {
	Reason string
	Count  int
}

// The two ways in which a whole reply is refused.
var (
	ErrJSON   = errors.New("the reply is not valid JSON")
	ErrSchema = errors.New("the reply has the wrong shape")
)

// OptionError is the error of Prepare when the fault is in the wishes, not in the map file.
type OptionError string

func (e OptionError) Error() string { return string(e) }
