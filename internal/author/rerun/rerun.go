// Package rerun makes a replay's requests again, and puts them to a bot.
package rerun

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

// Seat is one seat of a replay. Its turns must be among the replay's.
type Seat struct {
	Replay *replay.Replay
	Seat   engine.Seat
}

// Comparison is a bot's answer for a turn, beside what the replay holds.
type Comparison struct {
	Turn int `json:"turn"`
	// Reply is the bot's body, unless it failed.
	Reply   json.RawMessage  `json:"reply"`
	Failure *botcall.Failure `json:"failure"`
	Ignored map[string]int   `json:"ignored"`
	// Answered has the moves that the reply leads to, in the form of Recorded.
	Answered []json.RawMessage `json:"answered"`
	Recorded []json.RawMessage `json:"recorded"`
	Same     bool              `json:"same"`
	// DifferedOn lists the turns, up to this one, in which the two were not the same.
	DifferedOn []int `json:"differed_on"`
}

// calls is empty for a replay that keeps none.
func (s Seat) calls() replay.Calls {
	if int(s.Seat) < len(s.Replay.Calls) {
		return s.Replay.Calls[s.Seat]
	}
	return replay.Calls{}
}

func (s Seat) wasAsked(state engine.State) bool {
	ms := s.calls().MS
	return state.Asks(s.Seat) && (state.Turn() >= len(ms) || ms[state.Turn()] != replay.NotAsked)
}

// before returns the position in which the seat was asked for that turn.
func (s Seat) before(turn int) (engine.State, error) {
	_, state, err := s.Replay.Start(nil)
	if err == nil {
		err = replay.Redo(state, s.Replay.Turns[:turn])
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("the replay does not verify: %w", err)
	case s.wasAsked(state):
		return state, nil
	case state.Asks(s.Seat):
		return nil, fmt.Errorf("seat %d was sent nothing on turn %d, as its bot had crashed: choose an earlier turn", s.Seat, turn)
	}
	return nil, fmt.Errorf("seat %d was sent nothing on turn %d, as it had no move to make: choose another turn", s.Seat, turn)
}

// Request returns the very body that the seat was sent.
func (s Seat) Request(turn int) ([]byte, error) {
	state, err := s.before(turn)
	if err != nil {
		return nil, err
	}
	return state.AppendRequest(nil, s.Seat, s.calls().Dialect), nil
}

// Compare sends the seat's requests up to that turn to a bot. The match keeps to its record, whatever the bot answers.
func (s Seat) Compare(ctx context.Context, turn int, to match.Seat, timeout time.Duration) (Comparison, error) {
	if _, err := s.before(turn); err != nil {
		return Comparison{}, err
	}
	game, state, err := s.Replay.Start(nil)
	if err != nil {
		return Comparison{}, err
	}
	to.Bot.WarmUp(ctx)
	var last Comparison
	differedOn, failedInARow := []int{}, 0
	for at := range turn + 1 {
		if !s.wasAsked(state) {
			err = replay.Redo(state, s.Replay.Turns[at:at+1])
		} else if last, err = s.compareTurn(ctx, state, to, timeout); err == nil {
			if !last.Same {
				differedOn = append(differedOn, at)
			}
			failedInARow++
			if last.Failure == nil {
				failedInARow = 0
			}
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return Comparison{}, err
		}
		if failedInARow >= game.Info().CrashAfter && at < turn {
			return Comparison{}, fmt.Errorf("the bot crashed on turn %d, so try acb check on it: %s", at, last.Failure.Explain())
		}
	}
	last.DifferedOn = differedOn
	return last, nil
}

func (s Seat) compareTurn(ctx context.Context, state engine.State, to match.Seat, timeout time.Duration) (Comparison, error) {
	c := Comparison{Turn: state.Turn(), Ignored: map[string]int{}}
	answer := to.Bot.Turn(ctx, botcall.Call{
		MatchID: s.Replay.MatchID, BotID: s.Replay.Players[s.Seat].BotID, Turn: c.Turn,
		Body: to.AppendRequest(nil, state, s.Seat), Timeout: timeout,
	})
	fork, err := s.Replay.Fork(state)
	if err != nil {
		return c, err
	}
	ignored, failure := match.Order(fork, s.Seat, to, answer)
	c.Failure = failure
	if failure == nil {
		c.Reply = bytes.Clone(answer.Body)
	}
	for _, entries := range ignored {
		c.Ignored[entries.Reason] = entries.Count
	}
	fork.Step()
	if err := replay.Redo(state, s.Replay.Turns[c.Turn:c.Turn+1]); err != nil {
		return c, fmt.Errorf("the replay does not verify: %w", err)
	}
	c.Answered, err = LastMoves(fork, s.Seat)
	if err != nil {
		return c, err
	}
	c.Recorded, err = LastMoves(state, s.Seat)
	c.Same = slices.EqualFunc(c.Answered, c.Recorded, func(a, b json.RawMessage) bool { return bytes.Equal(a, b) })
	return c, err
}

// LastMoves are a seat's in the turn just played.
func LastMoves(state engine.State, seat engine.Seat) ([]json.RawMessage, error) {
	var record struct {
		Moves map[string][]json.RawMessage `json:"moves"`
	}
	err := json.Unmarshal(state.AppendRecord(nil), &record)
	return append([]json.RawMessage{}, record.Moves[strconv.Itoa(int(seat))]...), err
}
