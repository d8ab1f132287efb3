package series

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/aicodebattle/acb/layers/strength"
)

// The verdicts of a duel. Each describes the first bot.
const (
	Stronger     = "stronger"
	Weaker       = "weaker"
	NotStronger  = "not_stronger"
	NotWeaker    = "not_weaker"
	Inconclusive = "inconclusive"
)

// Duel is the outcome of a duel, from the first bot's side.
type Duel struct {
	Tally
	Elo     float64 `json:"elo"`
	EloLow  float64 `json:"elo_low"`
	EloHigh float64 `json:"elo_high"`
	PValue  float64 `json:"p_value"`
	Verdict string  `json:"verdict"`

	Seed     uint64         `json:"seed"`
	Pairs    strength.Pairs `json:"pairs"`
	SPRT     *Sequential    `json:"sprt,omitempty"`
	Watch    []Loss         `json:"worth_watching"`
	Failures Failures       `json:"failures"`
}

// Sequential is the state of a sequential probability ratio test (SPRT), which ends a duel as soon as the result is clear.
type Sequential struct {
	Elo0  float64 `json:"elo0"`
	Elo1  float64 `json:"elo1"`
	LLR   float64 `json:"llr"`
	Bound float64 `json:"bound"`
	// Accepted is "H0" for Elo0, "H1" for Elo1, or empty.
	Accepted string `json:"accepted"`
}

// Loss is a game that the first bot lost because of its moves, and not because of failed turns.
type Loss struct {
	Game      int    `json:"game"`
	Seat      int    `json:"seat"`
	Turns     int    `json:"turns"`
	Condition string `json:"condition"`
	// Scores holds the loser's score and then the winner's.
	Scores [2]int `json:"scores"`
	// BothSeats is set if it lost from the map's other seat too.
	BothSeats bool   `json:"both_seats"`
	File      string `json:"file,omitempty"`
}

// DuelSeats returns the number of seats in each game of a duel.
func (s *Series) DuelSeats() int { return min(2, s.Game.Info().MaxSeats) }

// Duel plays the first two bots against each other on the given number of maps. If test is not nil,
// the duel stops as soon as the test decides. With an error, it also returns the games played so far.
func (s *Series) Duel(ctx context.Context, maps int, test *strength.SPRT) (Duel, error) {
	d := Duel{Seed: s.Options.Seed, Watch: []Loss{}, Failures: Failures{}}
	if test != nil {
		d.SPRT = &Sequential{Elo0: test.Elo0, Elo1: test.Elo1, Bound: strength.Bound}
	}
	err := s.run(ctx, batches(maps, s.pairTables(0, 1)), func(games []Game) bool {
		if s.Game.Info().Solo() {
			d.add(soloPair(games[0], games[1].Sides[0]))
		} else {
			d.add([2]Game(games))
		}
		for _, game := range games {
			for _, side := range game.Sides {
				d.Failures.add(s.Bots[side.Bot].Name, side)
			}
		}
		if test == nil {
			return true
		}
		d.SPRT.LLR = test.LLR(d.Pairs)
		return math.Abs(d.SPRT.LLR) < strength.Bound
	})
	d.judge()
	return d, err
}

// soloPair turns two solo games on one map into a pair of games. The bot with the higher score wins both.
func soloPair(own Game, rival Side) [2]Game {
	side, mirrored := own.Sides[0], own
	side.HalfPoints = 1 + cmp.Compare(side.Score, rival.Score)
	own.Sides = []Side{side, rival}
	mirrored.Sides = []Side{rival, side}
	return [2]Game{own, mirrored}
}

// add counts a pair of games. The first bot has seat 0 in the first game, and seat 1 in the second.
func (d *Duel) add(games [2]Game) {
	const maxToWatch = 5
	halfPoints := games[0].Sides[0].HalfPoints + games[1].Sides[1].HalfPoints
	d.Pairs[halfPoints]++
	for seat, game := range games {
		d.Tally.add(game.Sides[seat])
	}
	for seat, game := range games {
		if own := game.Sides[seat]; own.HalfPoints == 0 && !own.HurtByFailures {
			scores := [2]int{own.Score, game.Sides[1-seat].Score}
			d.Watch = append(d.Watch, Loss{game.Number, seat, game.Turns, game.Condition, scores, halfPoints == 0 && games[0].Number != games[1].Number, game.File})
			break // The other game on this map would mostly show the same.
		}
	}
	slices.SortStableFunc(d.Watch, compareLosses)
	d.Watch = d.Watch[:min(len(d.Watch), maxToWatch)]
}

// compareLosses sorts the most informative losses first: those on maps that were lost from both seats,
// then the shortest games, then those lost by the most points.
func compareLosses(a, b Loss) int {
	switch {
	case a.BothSeats && !b.BothSeats:
		return -1
	case b.BothSeats && !a.BothSeats:
		return 1
	}
	return cmp.Or(a.Turns-b.Turns, (a.Scores[0]-a.Scores[1])-(b.Scores[0]-b.Scores[1]))
}

func (d *Duel) judge() {
	const significance = 0.05
	estimate := d.Pairs.Elo()
	d.Elo, d.EloLow, d.EloHigh = estimate.Elo, estimate.Low, estimate.High
	d.PValue = d.Pairs.SignTest()
	switch {
	case d.SPRT != nil:
		d.Verdict = d.SPRT.judge()
	case d.PValue >= significance:
		d.Verdict = Inconclusive
	case d.Pairs[3]+d.Pairs[4] > d.Pairs[0]+d.Pairs[1]:
		d.Verdict = Stronger
	default:
		d.Verdict = Weaker
	}
}

// judge claims no more than the bounds allow. For example, rejecting a lead of -10 does not prove a lead above 0.
func (s *Sequential) judge() (verdict string) {
	switch {
	case s.LLR >= s.Bound:
		s.Accepted = "H1"
		if s.Elo0 < 0 {
			return NotWeaker
		}
		return Stronger
	case s.LLR <= -s.Bound:
		s.Accepted = "H0"
		if s.Elo1 > 0 {
			return NotStronger
		}
		return Weaker
	}
	return Inconclusive
}
