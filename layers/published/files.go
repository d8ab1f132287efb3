// Package published defines the files that the arena publishes: their paths and their JSON.
package published

import (
	"fmt"
	"time"
)

// DefaultGame is the game whose lists stand directly under data/.
const DefaultGame = "grid"

// PageSize is the number of matches in one list file.
const PageSize = 1000

func listRoot(game string) string {
	if game == DefaultGame {
		return "data/"
	}
	return "data/" + game + "/"
}

// LeaderboardKey is where a game's Leaderboard stands.
func LeaderboardKey(game string) string { return listRoot(game) + "leaderboard.json" }

// DirectoryKey is where a game's Directory stands.
func DirectoryKey(game string) string { return listRoot(game) + "bots/index.json" }

// RecentMatchesKey is where the MatchList of a game's newest PageSize matches stands.
func RecentMatchesKey(game string) string { return listRoot(game) + "matches/index.json" }

// MatchPageKey is where a full MatchList stands. Page 1 has the matches numbered 1 to
// PageSize, so that a new match rewrites no old page.
func MatchPageKey(game string, page int) string {
	return fmt.Sprintf("%smatches/index-%d.json", listRoot(game), page)
}

// ProfileKey is where a bot's Profile stands.
func ProfileKey(botID string) string { return "data/bots/" + botID + ".json" }

// MatchKey is where one Match stands.
func MatchKey(matchID string) string { return "data/matches/" + matchID + ".json" }

// ReplayKey is where a match's replay stands.
func ReplayKey(matchID string) string { return "replays/" + matchID + ".json.gz" }

// MapKey is where a library map stands.
func MapKey(mapID string) string { return "maps/" + mapID + ".json" }

// Rating is a Glicko-2 rating. Rating, the figure shown, is Mu − 2·Phi.
type Rating struct {
	Rating float64 `json:"rating"`
	Mu     float64 `json:"mu"`
	Phi    float64 `json:"phi"`
}

// Record counts rated matches. A win is first place alone, and a draw a shared first place.
type Record struct {
	Games  int `json:"games"`
	Wins   int `json:"wins"`
	Losses int `json:"losses"`
	Draws  int `json:"draws"`
}

// Bot is what every list says of a bot.
type Bot struct {
	BotID string `json:"bot_id"`
	Name  string `json:"name"`
	Owner string `json:"owner"`
	Game  string `json:"game"`
	// Status is pending, active, inactive, retired or suspended.
	Status  string `json:"status"`
	House   bool   `json:"house"`
	Evolved bool   `json:"evolved"`
	Rating
	// MeanScore and MapScores stand only in a solo game, where Rating and Mu repeat MeanScore and Phi is 0.
	MeanScore *float64           `json:"mean_score,omitempty"`
	MapScores map[string]float64 `json:"map_scores,omitzero"`
	Record
	// LastMatch is null before the first one.
	LastMatch *time.Time `json:"last_match"`
}

// Leaderboard ranks the active and inactive bots that have a rated match.
type Leaderboard struct {
	UpdatedAt time.Time `json:"updated_at"`
	Entries   []Entry   `json:"entries"`
}

// Entry is one row of the Leaderboard.
type Entry struct {
	Rank int `json:"rank"`
	Bot
	Records Records `json:"records"`
}

// Records has [wins, losses, draws] by period (day, week, month, all) and then by
// number of players. A format without games in a period is left out.
type Records map[string]map[int][3]int

// Directory lists every bot that has ever been verified, by name.
type Directory struct {
	UpdatedAt time.Time `json:"updated_at"`
	Bots      []Bot     `json:"bots"`
}

// Profile is all that is public about one bot. Its rank is in the Leaderboard.
type Profile struct {
	Bot
	Description string    `json:"description"`
	CreatedAt   time.Time `json:"created_at"`
	Records     Records   `json:"records"`
	// RatingHistory is oldest first. The older part of a long one is thinned.
	RatingHistory []RatingPoint `json:"rating_history"`
	// Matches are the last 50, newest first.
	Matches []Match `json:"matches"`
	// Opponents are the most met first. Here a win is a better place than that opponent's.
	Opponents []Opponent `json:"opponents"`
	Calls
	// Crashes counts the matches in which the bot crashed.
	Crashes int `json:"crashes"`
}

// RatingPoint is a bot's rating after one match.
type RatingPoint struct {
	At time.Time `json:"at"`
	Rating
}

// Opponent is a bot's record against one other.
type Opponent struct {
	BotID   string `json:"bot_id"`
	Name    string `json:"name"`
	Evolved bool   `json:"evolved,omitempty"`
	Record
}

// Calls sums up how a bot answered.
type Calls struct {
	Latency Latency `json:"latency"`
	// Failures counts failed turns by kind.
	Failures map[string]int `json:"failures"`
}

// Latency is taken over the turns that were answered.
type Latency struct {
	Answered int     `json:"answered"`
	MeanMS   float64 `json:"mean_ms"`
	MaxMS    int     `json:"max_ms"`
}

// MatchList is newest first.
type MatchList struct {
	UpdatedAt time.Time `json:"updated_at"`
	// Total and Pages count all of the game's matches and its full pages, in index.json only.
	Total   int     `json:"total,omitempty"`
	Pages   int     `json:"pages,omitempty"`
	Matches []Match `json:"matches"`
}

// Match is a finished match.
type Match struct {
	MatchID string `json:"match_id"`
	// Number counts a game's matches from 1, in the order in which they were settled.
	Number int    `json:"number"`
	Game   string `json:"game"`
	Rated  bool   `json:"rated"`
	// UnratedBecause is "challenge", "all_crashed" or "host_away".
	UnratedBecause string `json:"unrated_because,omitempty"`
	MapID          string `json:"map_id"`
	// Participants are by seat.
	Participants []Participant `json:"participants"`
	// Winner is the seat that came first alone, or null.
	Winner      *int      `json:"winner"`
	Condition   string    `json:"condition"`
	Turns       int       `json:"turns"`
	CompletedAt time.Time `json:"completed_at"`
	// Interest is from 0 to 100: how much the match is worth watching.
	Interest int `json:"interest"`
	// Commentary says who wrote it, "templates" or "model", and Highlights why the match has some.
	Commentary string   `json:"commentary,omitempty"`
	Highlights []string `json:"highlights,omitempty"`
	// Notes, which counts them, and ReplayPruned stand in the match's own file only.
	Notes        int  `json:"notes,omitempty"`
	ReplayPruned bool `json:"replay_pruned,omitempty"`
}

// Participant is one seat of a Match.
type Participant struct {
	BotID   string `json:"bot_id"`
	Name    string `json:"name"`
	Evolved bool   `json:"evolved,omitempty"`
	Place   int    `json:"place"`
	Score   int    `json:"score"`
	Crashed bool   `json:"crashed,omitempty"`
	// RatingChange is that of the rating shown. It is absent from an unrated match.
	RatingChange *float64 `json:"rating_change,omitempty"`
	// The rest stands in the match's own file only.
	Before *Rating `json:"rating_before,omitempty"`
	After  *Rating `json:"rating_after,omitempty"`
	Calls  *Calls  `json:"calls,omitempty"`
}
