package published

import (
	"fmt"
	"time"
)

// Where the Lineage, the Meta and the Log stand.
const (
	LineageKey = "data/evolution/lineage.json"
	MetaKey    = "data/evolution/meta.json"
	LogKey     = "data/evolution/log.json"
)

// GenerationKey is where a Generation stands. The first is number 1.
func GenerationKey(number int) string {
	return fmt.Sprintf("data/evolution/generations/%d.json", number)
}

// SourceKey is where a Program's Source stands.
func SourceKey(programID string) string { return "data/evolution/programs/" + programID + ".json" }

// Lineage holds every program that has had a place on an island, oldest first.
type Lineage struct {
	UpdatedAt time.Time `json:"updated_at"`
	Programs  []Program `json:"programs"`
}

// Program is one strategy file. Its ladder rating and record are those of the bot BotID.
type Program struct {
	ProgramID string `json:"program_id"`
	Name      string `json:"name"`
	// Island is python, go, rust or mixed.
	Island   string `json:"island"`
	Language string `json:"language"`
	// Generation is 0 for a seed.
	Generation int `json:"generation"`
	// Origin is seed, bred or migrated.
	Origin string `json:"origin"`
	// Model wrote it. It is "" for a seed, and "mutate" is no language model.
	Model string `json:"model"`
	// Parents are program ids, the one that it takes after first.
	Parents []string `json:"parents"`
	// BotID is "" for a program that has never been on the ladder.
	BotID string `json:"bot_id"`
	// Elo and Record come from the evolver's unrated duels.
	Elo    float64 `json:"elo"`
	Record Record  `json:"record"`
	Niche  Niche   `json:"niche"`
	Bytes  int     `json:"bytes"`
	// Hints are the notes that its prompt quoted.
	Hints     []*Note   `json:"hints"`
	CreatedAt time.Time `json:"created_at"`
	// DroppedIn is the generation in which it lost its place on the island, or 0.
	DroppedIn int `json:"dropped_in"`
}

// Source is a Program's text.
type Source struct {
	ProgramID string `json:"program_id"`
	// File is its path in the language's kit.
	File   string `json:"file"`
	Source string `json:"source"`
}

// Niche is one of 81 cells. Each level is 0, 1 or 2, from low to high.
type Niche struct {
	Aggression  int `json:"aggression"`
	Economy     int `json:"economy"`
	Exploration int `json:"exploration"`
	Formation   int `json:"formation"`
}

// Meta is the state of the islands, and how it came about.
type Meta struct {
	UpdatedAt time.Time `json:"updated_at"`
	// Generation is the last that was finished, or 0.
	Generation int      `json:"generation"`
	Totals     Yield    `json:"totals"`
	Islands    []Island `json:"islands"`
	// History is oldest first. A long one is thinned.
	History []Epoch `json:"history"`
}

// Yield counts candidates: all, those that passed the gates, and those that won a place.
type Yield struct {
	Generated int `json:"generated"`
	Valid     int `json:"valid"`
	Promoted  int `json:"promoted"`
}

// Island is one population.
type Island struct {
	Name     string `json:"name"`
	Programs int    `json:"programs"`
	Clusters int    `json:"clusters"`
	// Diversity is the chance that two of its programs are in different cells.
	Diversity float64 `json:"diversity"`
	Champion  string  `json:"champion"`
	// Mix is its Nash equilibrium, heaviest first, without the programs of no weight.
	Mix   []Weight `json:"mix"`
	Cells []Cell   `json:"cells"`
}

// Weight is a program's share of a mix.
type Weight struct {
	ProgramID string  `json:"program_id"`
	Weight    float64 `json:"weight"`
}

// Cell is a niche and the best program in it.
type Cell struct {
	Niche     Niche  `json:"niche"`
	ProgramID string `json:"program_id"`
}

// Epoch is the state after one generation. Totals count from the start.
type Epoch struct {
	Generation int       `json:"generation"`
	At         time.Time `json:"at"`
	Totals     Yield     `json:"totals"`
	// Mixes and Diversity are by island.
	Mixes     map[string][]Weight `json:"mixes"`
	Diversity map[string]float64  `json:"diversity"`
}

// Log has the latest attempts in short, newest first. Each Generation has its own in full.
type Log struct {
	UpdatedAt time.Time `json:"updated_at"`
	Attempts  []Outcome `json:"attempts"`
}

// Outcome is an Attempt in short.
type Outcome struct {
	Generation int `json:"generation"`
	// Number counts from 1 in each generation.
	Number   int    `json:"number"`
	Island   string `json:"island"`
	Language string `json:"language"`
	Model    string `json:"model"`
	// Verdict is promoted, rejected (in the arena), invalid (at a gate), duplicate or unanswered.
	Verdict string `json:"verdict"`
	Reason  string `json:"reason"`
	// ProgramID is "" unless it was promoted.
	ProgramID string    `json:"program_id"`
	At        time.Time `json:"at"`
}

// Generation is one cycle's attempts.
type Generation struct {
	Generation int       `json:"generation"`
	Attempts   []Attempt `json:"attempts"`
}

// Attempt is all that became of one candidate.
type Attempt struct {
	Outcome
	Parents       []string `json:"parents"`
	PromptSummary string   `json:"prompt_summary"`
	// Output is the model's answer, and Mend its second one, after a compile error.
	Output string `json:"output"`
	Mend   string `json:"mend,omitempty"`
	Gates  []Gate `json:"gates"`
	// Games are by opponent.
	Games []Duels `json:"games"`
	// Niche stands once it has played.
	Niche   *Niche  `json:"niche,omitempty"`
	Dollars float64 `json:"dollars"`
}

// Gate is one test that a candidate must pass before it plays.
type Gate struct {
	// Name is source, compile, protocol or smoke.
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	Reason string `json:"reason"`
}

// Duels are a candidate's games against one opponent.
type Duels struct {
	// Opponent is a program's name or a house bot's.
	Opponent string `json:"opponent"`
	// Stage is opening, profile, mix, holder or matrix.
	Stage string `json:"stage"`
	Record
}
