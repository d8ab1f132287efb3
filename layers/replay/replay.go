// Package replay is the file that records a match of any game (docs/games/replays.md).
package replay

import (
	"encoding/json"
	"errors"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/games"
)

// Version is that of the format written, and the newest that can be read.
const Version = 1

// NotAsked stands in Calls.MS for a turn in which the seat was not asked.
const NotAsked = -1

// Header is what is known of a match before its first turn.
type Header struct {
	Version int             `json:"version"`
	Game    string          `json:"game"`
	MatchID string          `json:"match_id"`
	Date    time.Time       `json:"date"`
	Players []Player        `json:"players"`
	Config  json.RawMessage `json:"config"`
	Map     json.RawMessage `json:"map"`
}

// Player is the bot in one seat.
type Player struct {
	BotID   string `json:"bot_id"`
	Name    string `json:"name"`
	Owner   string `json:"owner"`
	Evolved bool   `json:"evolved,omitempty"`
}

// Replay is a whole match. It gets shared, so it holds no secret, URL or reply.
type Replay struct {
	Header
	Result engine.WrittenResult `json:"result"`
	Turns  []json.RawMessage    `json:"turns"`
	Calls  []Calls              `json:"calls"`
	Story
}

// Story is what enrichment adds.
type Story struct {
	// WinProb has, for the position after each turn, each seat's chance of first place.
	WinProb         [][]float64 `json:"win_prob,omitzero"`
	CriticalMoments []Moment    `json:"critical_moments,omitzero"`
	Commentary      []Line      `json:"commentary,omitzero"`
	// CommentaryBy is "templates" or "model", and CommentaryModel then the model's name.
	CommentaryBy    string `json:"commentary_by,omitempty"`
	CommentaryModel string `json:"commentary_model,omitempty"`
}

// Moment is a swing: in the turns From to To, the chance of Seat rose by Delta, most of all in Turn.
type Moment struct {
	Turn        int     `json:"turn"`
	Delta       float64 `json:"delta"`
	Description string  `json:"description"`
	Seat        int     `json:"seat"`
	From        int     `json:"from_turn"`
	To          int     `json:"to_turn"`
}

// Line is a subtitle.
type Line struct {
	Turn int    `json:"turn"`
	Text string `json:"text"`
}

// Calls is how one seat's bot answered.
type Calls struct {
	// MS has an entry for each turn: whole milliseconds, or NotAsked.
	MS       []int     `json:"ms"`
	Failures []Failure `json:"failures"`
	Ignored  []Ignored `json:"ignored"`
	Crashed  bool      `json:"crashed"`
	// Dialect is the one that the seat was spoken to in, unless that is the usual one.
	Dialect engine.Dialect `json:"dialect,omitempty"`
}

// NoCalls returns Calls whose lists are empty, and not null, in JSON.
func NoCalls() Calls { return Calls{MS: []int{}, Failures: []Failure{}, Ignored: []Ignored{}} }

// Failure is a turn for which a bot gave no orders.
type Failure struct {
	Turn   int    `json:"turn"`
	Kind   string `json:"kind"`
	Detail string `json:"detail"`
}

// Ignored counts the entries of one reply that were skipped for one reason.
type Ignored struct {
	Turn   int    `json:"turn"`
	Count  int    `json:"count"`
	Reason string `json:"reason"`
}

// NewHeader describes a match that is about to be played. setup is from the game's Prepare.
func NewHeader(game engine.Game, setup engine.Setup, matchID string, date time.Time, players []Player) Header {
	return Header{Version, game.Info().Name, matchID, date.UTC().Truncate(time.Second), players, setup.Config, setup.Map}
}

// Start returns the match's game, and its opening position or the one in snapshot.
func (h Header) Start(snapshot json.RawMessage) (engine.Game, engine.State, error) {
	game, err := games.Lookup(h.Game)
	if err != nil {
		return nil, nil, err
	}
	setup := engine.Setup{MatchID: h.MatchID, Config: h.Config, Map: h.Map}
	for _, player := range h.Players {
		setup.Names = append(setup.Names, player.Name)
	}
	state, err := game.Start(setup, snapshot)
	if errors.As(err, new(engine.OptionError)) {
		err = errors.New(err.Error()) // It comes from a file here, and not from a user's wishes.
	} else if misfit, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && misfit.Field != "" {
		err = misfitError(misfit)
	}
	return game, state, err
}

// Fork returns a copy of one of the match's positions, taken between two turns.
func (h Header) Fork(state engine.State) (engine.State, error) {
	snapshot, err := state.Snapshot()
	if err != nil {
		return nil, err
	}
	_, fork, err := h.Start(snapshot)
	return fork, err
}
