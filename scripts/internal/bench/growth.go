//go:build linux

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"runtime"
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

const chunkTurns = 100

// cost is the mean of some matches, and the process's peak memory after them.
type cost struct {
	// The work: the units on the board and the steps that they took, summed over the turns.
	units, moves                      float64
	cpu, allocated, checkpoints, peak float64
}

func (c *cost) add(one cost, share float64) {
	c.units += share * one.units
	c.moves += share * one.moves
	c.cpu += share * one.cpu
	c.allocated += share * one.allocated
	c.checkpoints += share * one.checkpoints
	c.peak = peakBytes(ownUsage())
}

func (c *cost) countWork(played *replay.Replay) {
	units := len(played.Players)
	for _, record := range played.Turns {
		var turn struct{ Spawns, Deaths []json.RawMessage }
		check(json.Unmarshal(record, &turn))
		c.units += float64(units)
		c.moves += float64(bytes.Count(record, []byte(`"from"`)))
		units += len(turn.Spawns) - len(turn.Deaths)
	}
}

// costOf counts only matches that last all their turns.
func costOf(matches int, options engine.Options, names ...string) (mean cost) {
	const mostSeeds = 200
	for found := 0; found < matches; {
		options.Seed++
		if options.Seed > mostSeeds {
			check(errors.New("too few matches last all their turns"))
		}
		c, turns := playInChunks(houseMatch(options, names...))
		if turns == options.MaxTurns {
			mean.add(c, 1/float64(matches))
			found++
		}
	}
	return mean
}

// playInChunks does what the ladder does: each chunk starts from the stored one before, and all are read again for the replay.
func playInChunks(m *match.Match) (c cost, turns int) {
	ctx, id, folder := context.Background(), m.Header.MatchID, must(os.MkdirTemp(*work, "checkpoints"))
	defer os.RemoveAll(folder)
	private := must(blob.OpenFolder(folder))
	var played *replay.Replay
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
		var err error
		played, _, err = match.Assemble(m.Header, chunks)
		check(err)
		must(gz.Marshal(played))
	})
	runtime.ReadMemStats(&after)
	c.allocated = float64(after.TotalAlloc - before.TotalAlloc)
	c.countWork(played)
	for _, key := range must(private.List(ctx, "checkpoints/")) {
		c.checkpoints += float64(len(must(private.Get(ctx, key))))
	}
	return c, len(played.Turns)
}

func compare(what string, measureUsual, measureLarge func() cost) {
	usual := measureUsual()
	large := measureLarge()
	usual.cpu = (usual.cpu + measureUsual().cpu) / 2 // The machine's speed may drift meanwhile.
	row(what+": work", "%.1f× the unit-turns and %.1f× the moves of a usual match", large.units/usual.units, large.moves/usual.moves)
	row("… CPU", "%.2f s, %.1f×", large.cpu, large.cpu/usual.cpu)
	row("… memory allocated", "%.0f MB, %.1f×", large.allocated/1e6, large.allocated/usual.allocated)
	row("… peak memory", "%.0f MB, %.1f×", large.peak/1e6, large.peak/usual.peak)
	row("… checkpoints", "%.0f KB, %.1f×", large.checkpoints/1e3, large.checkpoints/usual.checkpoints)
}

// longMatch has slow energy, as with the usual amount one side wins long before the end.
func longMatch() {
	lasting := func(matches, turns int) func() cost {
		options := engine.Options{MaxTurns: turns, Settings: map[string]string{"energy_interval": "30"}}
		return func() cost { return costOf(matches, options, "guardian", "guardian") }
	}
	compare("5,000 turns", lasting(20, usualTurns), lasting(5, 10*usualTurns))
}

// wideMatch has quick energy, so that the units too are many times the usual.
func wideMatch() {
	pair, wide := []string{"swarm", "gatherer"}, map[string]string{"rows": "120", "cols": "120", "energy_nodes": "48", "energy_interval": "2"}
	compare("120×120 with 6 players",
		func() cost { return costOf(20, engine.Options{MaxTurns: usualTurns}, pair...) },
		func() cost {
			return costOf(3, engine.Options{MaxTurns: usualTurns, Settings: wide}, slices.Repeat(pair, 3)...)
		})
}
