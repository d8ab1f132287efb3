// Package niche measures how a bot plays, from its replays.
//
// A Style is four numbers: aggression, economy, exploration and formation. Each is classed as low, middle or high,
// which gives 81 combinations, called niches or cells. The evolver keeps the best program of each niche, so that an island stays diverse.
package niche

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/aicodebattle/acb/engine/grid/gridmap"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
)

// Turns is the number of turns of a game that are measured. Later turns would show who is winning more than how a bot plays.
const Turns = 250

// Style is how a bot plays. Each figure is a share, from 0 to 1.
type Style struct {
	// Aggression is the share of its units that stand nearer to an enemy's core than to its own.
	Aggression float64 `json:"aggression"`
	// Economy is the energy that it collects, as a share of all that the nodes could produce.
	Economy float64 `json:"economy"`
	// Exploration is the share of the board's 5 by 5 blocks that it enters.
	Exploration float64 `json:"exploration"`
	// Formation is the share of its units that have a friend within 3 tiles.
	Formation float64 `json:"formation"`
}

// The thresholds between the levels. They lie in gaps between the house bots' figures, which BenchmarkStyles in package duel prints.
var low, high = Style{0.125, 0.27, 0.40, 0.32}, Style{0.23, 0.365, 0.67, 0.50}

// Niche returns the style's cell.
func (s Style) Niche() published.Niche {
	level := func(figure, low, high float64) int {
		switch {
		case figure >= high:
			return 2
		case figure >= low:
			return 1
		}
		return 0
	}
	return published.Niche{
		Aggression:  level(s.Aggression, low.Aggression, high.Aggression),
		Economy:     level(s.Economy, low.Economy, high.Economy),
		Exploration: level(s.Exploration, low.Exploration, high.Exploration),
		Formation:   level(s.Formation, low.Formation, high.Formation),
	}
}

// Describe returns a cell's levels in words.
func Describe(n published.Niche) string {
	levels := [3]string{"low", "middle", "high"}
	return fmt.Sprintf("%s aggression, %s economy, %s exploration, %s formation",
		levels[n.Aggression], levels[n.Economy], levels[n.Exploration], levels[n.Formation])
}

// Mean returns the average style of several games.
func Mean(styles []Style) Style {
	mean := func(figure func(Style) float64) (sum float64) {
		for _, s := range styles {
			sum += figure(s) / float64(len(styles))
		}
		return math.Round(sum*1000) / 1000
	}
	return Style{
		mean(func(s Style) float64 { return s.Aggression }), mean(func(s Style) float64 { return s.Economy }),
		mean(func(s Style) float64 { return s.Exploration }), mean(func(s Style) float64 { return s.Formation }),
	}
}

const blockSide, friendRadius2, sampleEvery = 5, 9, 5

// Measure reads one seat's style from a grid replay.
func Measure(r *replay.Replay, seat int) (Style, error) {
	a := army{seat: seat}
	var config struct {
		EnergyInterval int `json:"energy_interval"`
	}
	if err := json.Unmarshal(r.Map, &a.board); err != nil {
		return Style{}, err
	} else if err := json.Unmarshal(r.Config, &config); err != nil {
		return Style{}, err
	}
	for _, core := range a.board.Cores {
		if core.Owner == seat {
			a.units = append(a.units, core.Pos)
		}
	}
	turns, entered := r.Turns[:min(len(r.Turns), Turns)], map[gridmap.Pos]bool{}
	var units, forward, together int
	for turn, record := range turns {
		if err := a.follow(record); err != nil {
			return Style{}, fmt.Errorf("turn %d: %w", turn, err)
		}
		for _, unit := range a.units {
			entered[gridmap.Pos{unit[0] / blockSide, unit[1] / blockSide}] = true
			if turn%sampleEvery != 0 {
				continue
			}
			units++
			if a.isForward(unit) {
				forward++
			}
			if a.hasFriend(unit) {
				together++
			}
		}
	}
	share := func(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
	pieces := func(length, each int) int { return (length + each - 1) / max(each, 1) }
	return Style{
		Aggression:  share(forward, units),
		Economy:     share(a.collected, len(a.board.EnergyNodes)*pieces(len(turns), config.EnergyInterval)),
		Exploration: share(len(entered), pieces(a.board.Rows, blockSide)*pieces(a.board.Cols, blockSide)),
		Formation:   share(together, units),
	}, nil
}
