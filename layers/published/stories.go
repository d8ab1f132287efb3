package published

import "time"

// The keys of the Rivalries and Hints files.
const (
	RivalriesKey = "data/rivalries.json"
	HintsKey     = "data/evolution/community_hints.json"
)

// FeedbackKey returns the key of a match's Feedback. The file exists once the match has had a note.
func FeedbackKey(matchID string) string { return "data/feedback/" + matchID + ".json" }

// Rivalries lists the pairs of bots that have met most often with the most even results, highest score first.
type Rivalries struct {
	UpdatedAt time.Time `json:"updated_at"`
	Rivalries []Rivalry `json:"rivalries"`
}

// Rivalry is the record of two bots in the rated matches that both played, with any number of
// players. A has the lower id.
type Rivalry struct {
	A        Rival `json:"a"`
	B        Rival `json:"b"`
	Meetings int   `json:"meetings"`
	Draws    int   `json:"draws"`
	// Score is meetings × (1 − |difference in wins| ÷ meetings).
	Score         int     `json:"score"`
	ClosestMatch  Match   `json:"closest_match"`
	RecentMatches []Match `json:"recent_matches"`
}

// Rival is one of the two bots in a Rivalry. A win is a better place than the other bot's.
type Rival struct {
	BotID         string `json:"bot_id"`
	Name          string `json:"name"`
	Evolved       bool   `json:"evolved,omitempty"`
	Wins          int    `json:"wins"`
	LongestStreak int    `json:"longest_streak"`
}

// Feedback lists the visitors' notes on a match, sorted by turn.
type Feedback struct {
	MatchID  string  `json:"match_id"`
	Feedback []*Note `json:"feedback"`
}

// Hints lists the notes of type idea or mistake that have the most votes, the most first. The
// evolver quotes them in its prompts.
type Hints struct {
	UpdatedAt time.Time `json:"updated_at"`
	Hints     []*Note   `json:"hints"`
}

// Note is a visitor's comment on one turn of a match.
type Note struct {
	FeedbackID string    `json:"feedback_id"`
	MatchID    string    `json:"match_id"`
	Turn       int       `json:"turn"`
	Type       string    `json:"type"`
	Body       string    `json:"body"`
	Author     string    `json:"author"`
	Upvotes    int       `json:"upvotes"`
	CreatedAt  time.Time `json:"created_at"`
}
