package standing

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/rating"
)

const (
	keptMatches   = 50
	keptPoints    = 400
	keptOpponents = 32
	// keptEvolved bounds the records against evolved bots, which come without end: a row holds only so much.
	keptEvolved = 500
)

// Summary is what matchmaking and the lists need. It is small, as they read every bot's.
type Summary struct {
	Rating    rating.Rating `json:"rating"`
	Tally     Tally         `json:"tally"`
	LastMatch time.Time     `json:"last,omitzero"`
	// Scores take the place of Rating in a solo game.
	Scores MapScores `json:"scores,omitempty"`

	// The rest leaves challenges out.
	LastPaired time.Time `json:"paired,omitzero"`
	// Formats counts matches by their number of players.
	Formats map[int]int `json:"formats,omitempty"`
	// Hourly counts matches by hour, back from that of LastPaired.
	Hourly []int `json:"hourly,omitempty"`
	// Met has the latest opponents' ids between spaces, the latest first.
	Met string `json:"met,omitempty"`
	// LastMap is kept in a solo game, in which each bot goes round the maps by itself.
	LastMap string `json:"last_map,omitempty"`
}

// Details are what only a profile needs.
type Details struct {
	History []Point `json:"history,omitempty"`
	// Matches are ids, the newest first.
	Matches   []string            `json:"matches,omitempty"`
	Opponents map[string]Opponent `json:"opponents,omitempty"`
	Calls     Calls               `json:"calls"`
	Crashes   int                 `json:"crashes,omitempty"`
}

// Point is a rating after a match: Unix seconds, μ and φ.
type Point [3]float64

// Opponent is the record against one other bot.
type Opponent struct {
	Name     string   `json:"name"`
	Evolved  bool     `json:"evolved,omitempty"`
	Tally    Tally    `json:"tally"`
	Meetings Meetings `json:"meetings,omitzero"`
}

// Tally is wins, losses and draws.
type Tally [3]int

const win, loss, draw = 0, 1, 2

// Games is their sum.
func (t Tally) Games() int { return t[win] + t[loss] + t[draw] }

// Standing is all of a bot's running totals.
type Standing struct {
	Summary Summary
	Periods Periods
	Details Details
}

// New is the Summary of a bot that has not played.
func New() Summary { return Summary{Rating: rating.Initial()} }

// Apply counts a match into the standings of its bots, by seat, and writes the ratings into the match.
func Apply(m *Match, standings []*Standing) {
	for seat, s := range standings {
		own := m.Seats[seat]
		s.Summary.LastMatch = m.CompletedAt
		s.Details.Matches = slices.Insert(s.Details.Matches[:min(len(s.Details.Matches), keptMatches-1)], 0, m.ID)
		s.Details.Calls.Add(own.Calls)
		if own.Crashed {
			s.Details.Crashes++
		}
		if m.Unrated != Challenge {
			s.Summary.notePairing(m, seat)
		}
	}
	if m.Unrated != "" {
		return
	}
	if len(m.Seats) == 1 {
		standings[0].applySolo(m)
		return
	}
	before := make([]rating.Rating, len(standings))
	for seat, s := range standings {
		before[seat] = s.Summary.Rating
	}
	for seat, after := range rating.AfterMatch(before, m.places()) {
		m.Seats[seat].Before, m.Seats[seat].After = EstimateOf(before[seat]), EstimateOf(after)
		standings[seat].Summary.Rating = after
		standings[seat].noteResult(m, seat)
	}
}

func (s *Standing) noteResult(m *Match, seat int) {
	own, outcome := m.Seats[seat], loss
	if own.Place == 1 {
		outcome = draw
		if _, alone := (engine.Result{Places: m.places()}).Winner(); alone {
			outcome = win
		}
	}
	s.noteOutcome(m, seat, outcome)

	if s.Details.Opponents == nil {
		s.Details.Opponents = map[string]Opponent{}
	}
	for _, other := range slices.Concat(m.Seats[:seat], m.Seats[seat+1:]) {
		record, outcome := s.Details.Opponents[other.BotID], draw
		if own.Place < other.Place {
			outcome = win
		} else if own.Place > other.Place {
			outcome = loss
		}
		record.Name, record.Evolved = other.Name, other.Evolved
		record.Tally[outcome]++
		if own.BotID < other.BotID {
			record.Meetings.add(m, own, other, outcome)
		}
		s.Details.Opponents[other.BotID] = record
	}
	s.forgetEvolved()
}

// forgetEvolved drops those met least often, but for the latest opponents.
func (s *Standing) forgetEvolved() {
	opponents := s.Details.Opponents
	var ids []string
	for id, opponent := range opponents {
		if opponent.Evolved {
			ids = append(ids, id)
		}
	}
	surplus := len(ids) - keptEvolved
	if surplus <= 0 {
		return
	}
	ids = slices.DeleteFunc(ids, func(id string) bool { return strings.Contains(s.Summary.Met, id) })
	slices.SortFunc(ids, func(a, b string) int {
		return cmp.Or(opponents[a].Tally.Games()-opponents[b].Tally.Games(), strings.Compare(a, b))
	})
	for _, id := range ids[:surplus] {
		delete(opponents, id)
	}
}

func (s *Standing) noteOutcome(m *Match, seat, outcome int) {
	after := m.Seats[seat].After
	s.Summary.Tally[outcome]++
	s.Periods.add(m.CompletedAt, len(m.Seats), outcome)
	s.Details.History = append(thinned(s.Details.History), Point{float64(m.CompletedAt.Unix()), after[0], after[1]})
}

// thinned makes room in a full history by dropping the older point that has its neighbours nearest.
func thinned(history []Point) []Point {
	const unthinned = 100
	if len(history) < keptPoints {
		return history
	}
	gap := func(i int) float64 { return history[i+1][0] - history[i-1][0] }
	densest := 1
	for i := 2; i < len(history)-unthinned; i++ {
		if gap(i) < gap(densest) {
			densest = i
		}
	}
	return slices.Delete(history, densest, densest+1)
}

func (s *Summary) notePairing(m *Match, seat int) {
	hourly := make([]int, min(max(hour(m.CompletedAt)-hour(s.LastPaired), 0), hoursInDay))
	hourly = append(append(hourly, s.Hourly...), 0)
	hourly[0]++
	s.Hourly = hourly[:min(len(hourly), hoursInDay)]
	for s.Hourly[len(s.Hourly)-1] == 0 {
		s.Hourly = s.Hourly[:len(s.Hourly)-1]
	}
	s.LastPaired = m.CompletedAt
	if len(m.Seats) == 1 {
		s.LastMap = m.MapID
	}

	if s.Formats == nil {
		s.Formats = map[int]int{}
	}
	s.Formats[len(m.Seats)]++

	met := strings.Fields(s.Met)
	for _, other := range slices.Concat(m.Seats[:seat], m.Seats[seat+1:]) {
		met = slices.Insert(slices.DeleteFunc(met, func(id string) bool { return id == other.BotID }), 0, other.BotID)
	}
	s.Met = strings.Join(met[:min(len(met), keptOpponents)], " ")
}

// GamesInLastDay counts the bot's ladder matches, to the hour.
func (s *Summary) GamesInLastDay(now time.Time) int {
	games := 0
	for age, n := range s.Hourly {
		if hour(now)-hour(s.LastPaired)+age < hoursInDay {
			games += n
		}
	}
	return games
}

// SinceMeeting is larger for an opponent met longer ago, and largest for one not met lately.
func (s *Summary) SinceMeeting(botID string) int {
	if at := strings.Index(s.Met, botID); at >= 0 {
		return at
	}
	return len(s.Met)
}
