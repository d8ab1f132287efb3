package published

import "time"

// Where the Rivalries and the Hints stand.
const (
	RivalriesKey = "data/rivalries.json"
	HintsKey     = "data/evolution/community_hints.json"
)

// FeedbackKey is where a match's Feedback stands, from its first note on.
func FeedbackKey(matchID string) string { return "data/feedback/" + matchID + ".json" }

// Rivalries are the closest and longest, best first.
type Rivalries struct {
	UpdatedAt time.Time `json:"updated_at"`
	Rivalries []Rivalry `json:"rivalries"`
}

// Rivalry counts two bots' rated meetings in any format. A has the lower id.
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

// Rival is one side of a Rivalry. A win is a better place than the other's.
type Rival struct {
	BotID         string `json:"bot_id"`
	Name          string `json:"name"`
	Evolved       bool   `json:"evolved,omitempty"`
	Wins          int    `json:"wins"`
	LongestStreak int    `json:"longest_streak"`
}

// Feedback is a match's notes, by turn.
type Feedback struct {
	MatchID  string  `json:"match_id"`
	Feedback []*Note `json:"feedback"`
}

// Hints are the best-liked ideas and mistakes, the most voted first.
type Hints struct {
	UpdatedAt time.Time `json:"updated_at"`
	Hints     []*Note   `json:"hints"`
}

// Note is a visitor's remark on a turn.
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
