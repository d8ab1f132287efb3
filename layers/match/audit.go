package match

import (
	"errors"
	"fmt"
	"slices"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/replay"
)

// Audit plays again a chunk that was played elsewhere. It believes nothing but the moves:
// the records, the position and the result that it leaves in c are its own.
func Audit(header replay.Header, previous, c *Chunk) error {
	game, state, expected, err := resume(header, previous)
	if err != nil {
		return err
	}
	if err := c.fits(header, expected.FirstTurn); err != nil {
		return err
	}
	for seat := range c.Seats {
		if err := c.Seats[seat].audit(c, expected.Seats[seat], game.Info().CrashAfter); err != nil {
			return fmt.Errorf("the calls of seat %d: %w", seat, err)
		}
	}
	for i := range c.Turns {
		if err := replay.Redo(state, c.Turns[i:i+1]); err != nil {
			return err
		}
		c.Turns[i] = state.AppendRecord(nil)
	}
	claimed := c.Result
	if err := c.seal(state); err != nil {
		return err
	}
	return replay.SameResult(claimed, c.Result)
}

var failureKinds = []string{
	botcall.Timeout, botcall.Unreachable, botcall.Status, botcall.Signature, botcall.JSON, botcall.Schema, botcall.TooLarge,
}

// audit cannot know how the calls went, but it refuses a log that no run of c's turns could leave.
func (log *SeatLog) audit(c *Chunk, before SeatLog, crashAfter int) error {
	const maxText, maxReasons = 1024, 16
	if len(log.MS) != len(c.Turns) || slices.ContainsFunc(log.MS, func(ms int) bool { return ms < replay.NotAsked }) {
		return fmt.Errorf("the timings do not fit %d turns", len(c.Turns))
	}
	if len(log.Ignored) > maxReasons*len(c.Turns) || slices.ContainsFunc(log.Ignored, func(i replay.Ignored) bool {
		return i.Turn < c.FirstTurn || i.Turn >= c.NextTurn() || i.Count < 1 || len(i.Reason) > maxText
	}) {
		return errors.New("the ignored orders do not fit the turns")
	}
	faults := log.Faults
	for i, ms := range log.MS {
		if ms == replay.NotAsked {
			continue
		}
		if before.Crashed {
			return errors.New("it was asked after it had crashed")
		}
		failed := len(faults) > 0 && faults[0].Turn == c.FirstTurn+i
		before.count(failed, crashAfter)
		if failed {
			if f := faults[0]; !slices.Contains(failureKinds, f.Kind) || max(len(f.Detail), len(f.Body), len(f.Cause)) > maxText {
				return fmt.Errorf("the failure on turn %d is of no known kind, or too long", f.Turn)
			}
			faults = faults[1:]
		}
	}
	if len(faults) > 0 || log.Crashed != before.Crashed || log.FailedInARow != before.FailedInARow {
		return errors.New("the failures do not fit the turns")
	}
	return nil
}
