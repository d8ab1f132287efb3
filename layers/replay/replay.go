// Package replay is the file that records a match of any game (docs/replays.md).
package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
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

// Parse reads a replay from plain JSON. It does not check the turns: Verify does.
func Parse(data []byte) (*Replay, error) {
	var r struct {
		Replay
		Date string `json:"date"`
	}
	err := json.Unmarshal(bytes.TrimRight(data, " \t\r\n"), &r)
	var syntax *json.SyntaxError
	var misfit *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax) && strings.Contains(syntax.Error(), "unexpected end"):
		return nil, errors.New("the replay is cut off: copy or download it again")
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return nil, fmt.Errorf("not a replay: the JSON is broken on line %d, at byte %d: %w", line, syntax.Offset, err)
	case r.Version > Version:
		return nil, fmt.Errorf("the replay has version %d, and this acb reads up to %d: get a newer acb", r.Version, Version)
	case errors.As(err, &misfit) && misfit.Field != "":
		key := strings.NewReplacer("Replay.", "", "Header.", "", "Story.", "").Replace(misfit.Field)
		return nil, fmt.Errorf("not a replay: %q cannot be a JSON %s", key, misfit.Value)
	case err != nil && misfit == nil:
		return nil, fmt.Errorf("not a replay: %w", err)
	case r.Version < 1 || r.Game == "" || r.Turns == nil || r.Config == nil:
		return nil, errors.New(`not a replay, which has "version", "game", "config" and "turns": make one with acb play --out FILE`)
	}
	r.Header.Date, err = parseDate(r.Date)
	return &r.Replay, err
}

// parseDate also takes the forms in which other programs write a date again.
func parseDate(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05"} {
		if date, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return date.UTC(), nil
		}
	}
	return time.Time{}, fmt.Errorf(`the replay's "date" is %.40q: write it like 2027-01-15T08:00:00Z`, text)
}
