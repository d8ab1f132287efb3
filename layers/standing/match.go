// Package standing is a bot's running totals, as a pure fold over the history of matches.
// Settling a match and recomputing the whole ladder are the same code.
package standing

import (
	"math"
	"slices"
	"time"

	"github.com/aicodebattle/acb/layers/rating"
)

// Why a match is not rated.
const (
	Challenge  = "challenge"
	AllCrashed = "all_crashed"
	// HostAway is an evolved bot's crash for which the operator's own server is to blame.
	HostAway = "host_away"
)

// Match is the record of a finished match, which stays for good. Its JSON is the stored form.
type Match struct {
	// Seq orders all matches as they were settled, and Number those of one game.
	Seq         int       `json:"-"`
	Number      int       `json:"-"`
	ID          string    `json:"-"`
	Game        string    `json:"-"`
	CompletedAt time.Time `json:"-"`
	Interest    int       `json:"-"`
	// ReplayBytes is 0 once the replay is pruned.
	ReplayBytes int     `json:"-"`
	Telling     Telling `json:"-"`
	Notes       int     `json:"-"`

	MapID     string `json:"map"`
	Condition string `json:"end"`
	Turns     int    `json:"turns"`
	// Unrated is the reason, or empty.
	Unrated string `json:"unrated,omitempty"`
	Seats   []Seat `json:"seats"`
}

// Telling is what has been decided and done about a match's story.
type Telling struct {
	Revision int `json:"revision,omitempty"`
	// Judged is whether it has been given its Merit and its Highlights, and so Chosen or not.
	Judged     bool     `json:"judged,omitempty"`
	Merit      int      `json:"merit,omitempty"`
	Highlights []string `json:"highlights,omitempty"`
	// It gets commentary if it was Chosen, or an owner Asked.
	Chosen bool `json:"chosen,omitempty"`
	Asked  bool `json:"asked,omitempty"`
	// By is who wrote the commentary, once it is in the replay.
	By string `json:"by,omitempty"`
}

// Wanted reports whether the match is to have commentary.
func (t Telling) Wanted() bool { return t.Chosen || t.Asked }

// Seat is one bot's part in a Match.
type Seat struct {
	BotID   string `json:"id"`
	Name    string `json:"name"`
	House   bool   `json:"house,omitempty"`
	Evolved bool   `json:"evolved,omitempty"`
	Place   int    `json:"place"`
	Score   int    `json:"score"`
	Crashed bool   `json:"crashed,omitempty"`
	// Before and After are zero in an unrated match.
	Before Estimate `json:"from,omitzero"`
	After  Estimate `json:"to,omitzero"`
	Calls
}

// Estimate is μ and φ as they are published.
type Estimate [2]float64

// EstimateOf rounds a rating.
func EstimateOf(r rating.Rating) Estimate { return Estimate{round(r.Mu), round(r.Phi)} }

func round(x float64) float64 { return math.Round(x*1e4) / 1e4 }

// Calls sums up how a bot answered.
type Calls struct {
	Answered int `json:"n,omitempty"`
	TotalMS  int `json:"ms,omitempty"`
	MaxMS    int `json:"max,omitempty"`
	// Failures is by kind.
	Failures map[string]int `json:"failed,omitempty"`
}

// Add counts more calls in.
func (c *Calls) Add(more Calls) {
	c.Answered, c.TotalMS, c.MaxMS = c.Answered+more.Answered, c.TotalMS+more.TotalMS, max(c.MaxMS, more.MaxMS)
	for kind, n := range more.Failures {
		if c.Failures == nil {
			c.Failures = map[string]int{}
		}
		c.Failures[kind] += n
	}
}

// HasOutsideBot reports whether anyone played but house bots and evolved ones.
func (m *Match) HasOutsideBot() bool {
	return slices.ContainsFunc(m.Seats, func(s Seat) bool { return !s.House && !s.Evolved })
}

func (m *Match) places() []int {
	places := make([]int, len(m.Seats))
	for i, seat := range m.Seats {
		places[i] = seat.Place
	}
	return places
}
