package standing

import "slices"

const keptMeetings = 5

// Meetings summarises the matches between two bots. It is stored with the bot that has the
// lower id, and wins and losses are that bot's.
type Meetings struct {
	// Streak is the current number of consecutive wins, or of losses if it is negative. A draw resets it to 0.
	Streak int `json:"streak,omitempty"`
	// Longest has the longest streak of wins and the longest streak of losses.
	Longest [2]int `json:"longest"`
	// Closest is the id of the match with the smallest difference in points, which is Margin.
	// Among equally close matches it is the one with the most Turns, and then the latest.
	Closest string `json:"closest"`
	Margin  int    `json:"margin,omitempty"`
	Turns   int    `json:"turns"`
	// Recent has the ids of the latest matches, the newest first.
	Recent []string `json:"recent"`
}

func (r *Meetings) add(m *Match, own, other Seat, outcome int) {
	switch outcome {
	case win:
		r.Streak = max(r.Streak, 0) + 1
	case loss:
		r.Streak = min(r.Streak, 0) - 1
	default:
		r.Streak = 0
	}
	r.Longest = [2]int{max(r.Longest[win], r.Streak), max(r.Longest[loss], -r.Streak)}
	if margin := max(own.Score-other.Score, other.Score-own.Score); r.Closest == "" || margin < r.Margin || margin == r.Margin && m.Turns >= r.Turns {
		r.Closest, r.Margin, r.Turns = m.ID, margin, m.Turns
	}
	r.Recent = slices.Concat([]string{m.ID}, r.Recent[:min(len(r.Recent), keptMeetings-1)])
}
