package series

import (
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

// Game is the little that a series keeps of one game.
type Game struct {
	// Number counts from 1.
	Number    int
	MatchID   string
	Turns     int
	Condition string
	// Sides is by seat.
	Sides []Side
	// File is the replay, if it was saved.
	File string
}

// Side is one bot's part in a game.
type Side struct {
	// Bot indexes Series.Bots.
	Bot int
	// HalfPoints is 2 for first place alone, or a solo game's perfect score, and 1 for a shared first place.
	HalfPoints   int
	Place, Score int
	FailedTurns  int
	// FirstFault is nil if no turn failed.
	FirstFault *match.Fault
	// Hampered is set if the bot crashed, or failed one turn in twenty, and did not win.
	Hampered bool
}

func summarise(info engine.Info, number int, seated []int, r *replay.Replay, faults [][]match.Fault) Game {
	game := Game{Number: number, MatchID: r.MatchID, Turns: len(r.Turns), Condition: r.Result.Condition}
	for seat, bot := range seated {
		side := Side{Bot: bot, Place: r.Result.Places[seat], Score: r.Result.Scores[seat], FailedTurns: len(faults[seat])}
		if _, alone := r.Result.Winner(); side.Place == 1 && !alone {
			side.HalfPoints = 1
		} else if side.Place == 1 && side.Score >= info.PerfectScore {
			side.HalfPoints = 2
		}
		if side.FailedTurns > 0 {
			side.FirstFault = new(faults[seat][0])
			side.Hampered = side.HalfPoints < 2 && (r.Calls[seat].Crashed || 20*side.FailedTurns >= game.Turns)
		}
		game.Sides = append(game.Sides, side)
	}
	return game
}

// Tally counts one bot's games.
type Tally struct {
	Games  int `json:"games"`
	Wins   int `json:"wins"`
	Losses int `json:"losses"`
	Draws  int `json:"draws"`
}

func (t *Tally) add(side Side) {
	t.Games++
	switch side.HalfPoints {
	case 2:
		t.Wins++
	case 1:
		t.Draws++
	default:
		t.Losses++
	}
}

// Points are 1 for a win and a half for a draw.
func (t Tally) Points() float64 { return float64(t.Wins) + float64(t.Draws)/2 }

// Trouble sums up one bot's failures.
type Trouble struct {
	Name        string `json:"name"`
	FailedTurns int    `json:"failed_turns"`
	// GamesDecided counts the games in which it was hampered.
	GamesDecided int `json:"games_decided"`
	// First explains its first failure.
	First string `json:"first"`
}

// Troubles has an entry for each bot that failed a turn.
type Troubles []Trouble

func (t *Troubles) add(name string, side Side) {
	if side.FirstFault == nil {
		return
	}
	i := slices.IndexFunc(*t, func(known Trouble) bool { return known.Name == name })
	if i < 0 {
		i, *t = len(*t), append(*t, Trouble{Name: name, First: side.FirstFault.Kind + ": " + side.FirstFault.Explain()})
	}
	(*t)[i].FailedTurns += side.FailedTurns
	if side.Hampered {
		(*t)[i].GamesDecided++
	}
}
