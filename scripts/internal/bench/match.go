//go:build linux

package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

const usualTurns = 500

// houseMatch generates a map, and seats house bots that remember nothing yet.
func houseMatch(options engine.Options, names ...string) *match.Match {
	options.Seats = len(names)
	game := grid.Game{}
	m := &match.Match{Timeout: game.Info().Timeout}
	var players []replay.Player
	for seat, name := range names {
		bot, _ := house.New(name)
		m.Seats = append(m.Seats, match.Seat{Bot: &botcall.Local{Strategy: bot}})
		players = append(players, replay.Player{BotID: fmt.Sprintf("b_%08x", seat+1), Name: name, Owner: "house"})
	}
	m.Header = replay.NewHeader(game, must(game.Prepare(options)), match.LocalID(options.Seed), time.Now(), players)
	return m
}

func play(m *match.Match) *replay.Replay {
	played, faults, err := m.Play(context.Background())
	check(err)
	if all := slices.Concat(faults...); len(all) > 0 {
		check(fmt.Errorf("a bot failed turn %d: %s", all[0].Turn, all[0].Explain()))
	}
	return played
}

func swarmAgainstGatherer(seed uint64) *replay.Replay {
	return play(houseMatch(engine.Options{Seed: seed}, "swarm", "gatherer"))
}

// fullMatches are the first seeds with which swarm against gatherer lasts all its turns.
func fullMatches() (seeds []uint64) {
	for seed := uint64(1); len(seeds) < 21; seed++ {
		if len(swarmAgainstGatherer(seed).Turns) == usualTurns {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

func usualMatch() {
	var bySeed []float64
	for _, seed := range fullMatches() {
		var runs []float64
		for range 5 {
			runs = append(runs, 1000*cpuSeconds(func() { swarmAgainstGatherer(seed) }))
		}
		bySeed = append(bySeed, median(runs))
	}
	row("500 turns of swarm against gatherer, in process", "%.0f ms (%.0f to %.0f)", median(bySeed), slices.Min(bySeed), slices.Max(bySeed))
}

func replaySize() {
	var sizes []float64
	for _, seed := range fullMatches() {
		sizes = append(sizes, float64(len(must(gz.Marshal(swarmAgainstGatherer(seed)))))/1000)
	}
	row("That match's replay, gzipped", "%.1f KB (%.0f to %.0f)", median(sizes), slices.Min(sizes), slices.Max(sizes))
}
