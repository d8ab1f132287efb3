package gates

import (
	"context"
	"fmt"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/author/botarg"
	"github.com/aicodebattle/acb/internal/author/rerun"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
)

const (
	smokeTurns = 50
	// firstSeed gives a different map from the one in the protocol check.
	firstSeed = 50
)

// smoke plays smokeTurns turns against random. If a match ends early, it continues in a new one.
func smoke(ctx context.Context, game engine.Game, program *builder.Program) (published.Gate, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	recorder, gate := &failureRecorder{cancel: cancel}, published.Gate{Name: Smoke}
	seats := []botarg.Bot{{Custom: func(engine.Dialect) botcall.Bot { return recorder.watch(program) }}, {House: "random"}}
	played, moving := 0, 0
	for seed := uint64(firstSeed); played < smokeTurns; seed++ {
		setup, err := game.Prepare(engine.Options{Seats: len(seats), Seed: seed, MaxTurns: smokeTurns - played})
		if err != nil {
			return gate, err
		}
		match, release := botarg.NewMatch(game, setup, botarg.MatchID(seed), seats)
		record, failures, err := match.Play(ctx)
		release()
		switch {
		case recorder.reason != "" || recorder.err != nil:
			gate.Reason = recorder.reason
			return gate, recorder.err
		case err != nil:
			return gate, err
		case len(failures[0]) > 0:
			gate.Reason = program.Sanitize(fmt.Sprintf("On turn %d its reply was refused: %s", failures[0][0].Turn, failures[0][0].Explain()))
			return gate, nil
		}
		turns, err := turnsWithMoves(record)
		if err != nil {
			return gate, err
		}
		played += len(record.Turns)
		moving += turns
	}
	gate.Passed, gate.Reason = true, fmt.Sprintf("It played %d turns against random, and moved in %d of them.", played, moving)
	if moving == 0 {
		gate.Passed = false
		gate.Reason = fmt.Sprintf("It stood still for all %d turns against random. Give the units jobs and then call resolve, or set each unit's move.", played)
	}
	return gate, nil
}

func turnsWithMoves(record *replay.Replay) (int, error) {
	_, state, err := record.Start(nil)
	if err != nil {
		return 0, err
	}
	count := 0
	for turn := range record.Turns {
		if err := replay.Redo(state, record.Turns[turn:turn+1]); err != nil {
			return 0, err
		}
		moves, err := rerun.LastMoves(state, 0)
		if err != nil {
			return 0, err
		}
		count += min(1, len(moves))
	}
	return count, nil
}
