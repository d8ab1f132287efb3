//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/match"
)

const chunkTurns = 100

// cost is the mean of some matches, and the peak of the process by then.
// Their work is the bytes that the protocol makes them exchange with their bots.
type cost struct{ work, cpu, allocated, checkpoints, peak float64 }

// counted adds up what a strategy is sent and what it answers.
type counted struct {
	botcall.Strategy
	bytes *float64
}

func (c counted) Turn(dst []byte, botID string, request []byte) ([]byte, error) {
	reply, err := c.Strategy.Turn(dst, botID, request)
	*c.bytes += float64(len(request) + len(reply))
	return reply, err
}

// costOf counts only matches that last all their turns.
func costOf(matches int, options engine.Options, names ...string) (mean cost) {
	const mostSeeds = 200
	for found := 0; found < matches; {
		if options.Seed++; options.Seed > mostSeeds {
			check(errors.New("too few matches last all their turns"))
		}
		if c, turns := playInChunks(houseMatch(options, names...)); turns == options.MaxTurns {
			n := float64(matches)
			mean = cost{mean.work + c.work/n, mean.cpu + c.cpu/n, mean.allocated + c.allocated/n, mean.checkpoints + c.checkpoints/n, peakBytes(ownUsage())}
			found++
		}
	}
	return mean
}

// playInChunks does what the ladder does: each chunk starts from the stored one before, and all are read again for the replay.
func playInChunks(m *match.Match) (c cost, turns int) {
	for _, seat := range m.Seats {
		local := seat.Bot.(*botcall.Local)
		local.Strategy = counted{local.Strategy, &c.work}
	}
	ctx, id, folder := context.Background(), m.Header.MatchID, must(os.MkdirTemp(*work, "checkpoints"))
	defer os.RemoveAll(folder)
	private := must(blob.OpenFolder(folder))
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	c.cpu = cpuSeconds(func() {
		written := 0
		for over := false; !over; written++ {
			previous := must(checkpoint.Load(ctx, private, id, written-1))
			chunk := must(m.PlayChunk(ctx, previous, match.Limits{Turns: chunkTurns}))
			over = must(checkpoint.Save(ctx, private, id, written, chunk)).Result != nil
		}
		var chunks []*match.Chunk
		for n := range written {
			chunks = append(chunks, must(checkpoint.Load(ctx, private, id, n)))
		}
		played, _, err := match.Assemble(m.Header, chunks)
		check(err)
		must(gz.Marshal(played))
		turns = len(played.Turns)
	})
	runtime.ReadMemStats(&after)
	c.allocated = float64(after.TotalAlloc - before.TotalAlloc)
	for _, key := range must(private.List(ctx, "checkpoints/")) {
		c.checkpoints += float64(len(must(private.Get(ctx, key))))
	}
	return c, turns
}

func compare(what string, usual, large cost) {
	growth := large.work / usual.work
	target := func(name string, usual, large, scale float64, figure string) {
		row(name, fmt.Sprintf("%.1f×, as the work", growth), large/usual <= growth, figure+", %.1f×", large*scale, large/usual)
	}
	target(what+": CPU", usual.cpu, large.cpu, 1, "%.2f s")
	target("… memory allocated", usual.allocated, large.allocated, 1e-6, "%.0f MB")
	target("… peak memory", usual.peak, large.peak, 1e-6, "%.0f MB")
	target("… checkpoints", usual.checkpoints, large.checkpoints, 1e-3, "%.0f KB")
}

// longMatch has slow energy, as with the usual amount one side runs away with the game long before the end.
func longMatch() {
	options := engine.Options{MaxTurns: usualTurns, Settings: map[string]string{"energy_interval": "30"}}
	usual := costOf(20, options, "guardian", "guardian")
	options.MaxTurns *= 10
	compare("5,000 turns", usual, costOf(5, options, "guardian", "guardian"))
}

// wideMatch has quick energy, so that the units too are some ten times as many.
func wideMatch() {
	options := engine.Options{MaxTurns: usualTurns}
	usual := costOf(20, options, "swarm", "gatherer")
	options.Settings = map[string]string{"rows": "120", "cols": "120", "energy_nodes": "48", "energy_interval": "2"}
	compare("120×120 with 6 players", usual, costOf(3, options, "swarm", "gatherer", "swarm", "gatherer", "swarm", "gatherer"))
}
