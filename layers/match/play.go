// Package match plays a match of any game against its bots, whole or in chunks.
package match

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/replay"
)

// Seat is how to reach one player's bot. The caller closes Bot.
type Seat struct {
	Bot     botcall.Bot
	Dialect engine.Dialect
	// URL is empty for a bot that has none. Only a game that tells bots their own address uses it.
	URL string
}

// AppendRequest appends what the bot is sent in a position.
func (s Seat) AppendRequest(dst []byte, state engine.State, seat engine.Seat) []byte {
	if addressed, ok := state.(engine.Addressed); ok {
		addressed.SetURL(seat, s.URL)
	}
	return state.AppendRequest(dst, seat, s.Dialect)
}

// Match is a match to be played.
type Match struct {
	Header replay.Header
	Seats  []Seat
	// Timeout is a bot's time for a turn. It is unlimited when 0.
	Timeout time.Duration
	// OnTurn, if set, is told the number of turns played after each one.
	OnTurn func(played int)
}

// Limits end a chunk. Zero is unlimited.
type Limits struct {
	Turns int
	// Time counts from after the warm-up. The turn that it runs out in is finished.
	Time time.Duration
}

// Play plays the whole match, and returns its replay and each seat's faults.
func (m *Match) Play(ctx context.Context) (*replay.Replay, [][]Fault, error) {
	chunk, err := m.PlayChunk(ctx, nil, Limits{})
	if err != nil {
		return nil, nil, err
	}
	if chunk.Result == nil {
		return nil, nil, context.Cause(ctx)
	}
	return Assemble(m.Header, []*Chunk{chunk})
}

// PlayChunk goes on from previous, which is nil at the start. If ctx ends, it returns
// the turns played so far, maybe none: an interrupted turn counts against no bot.
func (m *Match) PlayChunk(ctx context.Context, previous *Chunk, limits Limits) (*Chunk, error) {
	game, state, chunk, err := resume(m.Header, previous)
	if err != nil {
		return nil, err
	}
	if len(m.Seats) != len(chunk.Seats) {
		return nil, fmt.Errorf("%d bots for %d seats", len(m.Seats), len(chunk.Seats))
	}
	for i, seat := range m.Seats {
		chunk.Seats[i].Dialect = seat.Dialect
	}
	r := runner{Match: m, state: state, chunk: chunk, crashAfter: game.Info().CrashAfter, exchanges: make([]exchange, len(m.Seats))}
	defer r.dismissCallers()
	r.warmUp(ctx)
	for started := time.Now(); state.Result() == nil && r.playTurn(ctx); {
		if len(chunk.Turns) == limits.Turns || limits.Time > 0 && time.Since(started) >= limits.Time {
			break
		}
	}
	return chunk, chunk.seal(state)
}

type runner struct {
	*Match
	state      engine.State
	chunk      *Chunk
	crashAfter int
	exchanges  []exchange
	record     []byte
	waiting    sync.WaitGroup
}

// exchange is one seat's part in the current turn.
type exchange struct {
	asked   bool
	request []byte
	answer  botcall.Answer
	// turns goes to the seat's own goroutine, once it has one.
	turns chan int
}

func (r *runner) warmUp(ctx context.Context) {
	var warming sync.WaitGroup
	for i, seat := range r.Seats {
		if !r.chunk.Seats[i].Crashed {
			warming.Go(func() { seat.Bot.WarmUp(ctx) })
		}
	}
	warming.Wait()
}

func (r *runner) playTurn(ctx context.Context) (played bool) {
	r.askAll(ctx)
	if ctx.Err() != nil {
		return false
	}
	r.step()
	return true
}

func (r *runner) asks(seat int) bool {
	return r.state.Asks(engine.Seat(seat)) && !r.chunk.Seats[seat].Crashed
}

func (r *runner) step() {
	for seat := range r.exchanges {
		r.takeAnswer(engine.Seat(seat))
	}
	r.state.Step()
	r.record = r.state.AppendRecord(r.record[:0])
	r.chunk.Turns = append(r.chunk.Turns, bytes.Clone(r.record))
	if r.OnTurn != nil {
		r.OnTurn(r.state.Turn())
	}
}

// askAll waits for the bots together. Those in this process take less time than a goroutine's
// hand-over, and the last seat needs none.
func (r *runner) askAll(ctx context.Context) {
	turn := r.state.Turn()
	for i, seat := range r.Seats {
		e := &r.exchanges[i]
		if e.asked = r.asks(i); !e.asked {
			continue
		}
		e.request = seat.AppendRequest(e.request[:0], r.state, engine.Seat(i))
		if _, local := seat.Bot.(*botcall.Local); local || i == len(r.Seats)-1 {
			r.ask(ctx, i, turn)
		} else {
			r.askAside(ctx, i, turn)
		}
	}
	r.waiting.Wait()
}

// askAside keeps one goroutine for a seat, as a new one would have to grow its stack in every turn.
func (r *runner) askAside(ctx context.Context, seat, turn int) {
	e := &r.exchanges[seat]
	if e.turns == nil {
		turns := make(chan int, 1)
		e.turns = turns
		go func() {
			for turn := range turns {
				r.ask(ctx, seat, turn)
				r.waiting.Done()
			}
		}()
	}
	r.waiting.Add(1)
	e.turns <- turn
}

func (r *runner) dismissCallers() {
	for i := range r.exchanges {
		if turns := r.exchanges[i].turns; turns != nil {
			close(turns)
		}
	}
}

func (r *runner) ask(ctx context.Context, seat, turn int) {
	e := &r.exchanges[seat]
	e.answer = r.Seats[seat].Bot.Turn(ctx, botcall.Call{
		MatchID: r.Header.MatchID, BotID: r.Header.Players[seat].BotID, Turn: turn, Body: e.request, Timeout: r.Timeout,
	})
}

func (r *runner) takeAnswer(seat engine.Seat) {
	e, log, turn := &r.exchanges[seat], &r.chunk.Seats[seat], r.state.Turn()
	if !e.asked {
		log.MS = append(log.MS, replay.NotAsked)
		return
	}
	log.MS = append(log.MS, int(e.answer.Took.Round(time.Millisecond).Milliseconds()))
	ignored, failure := Order(r.state, seat, r.Seats[seat], e.answer)
	for _, skipped := range ignored {
		log.Ignored = append(log.Ignored, replay.Ignored{Turn: turn, Count: skipped.Count, Reason: skipped.Reason})
	}
	log.count(failure != nil, r.crashAfter)
	if failure != nil {
		log.Faults = append(log.Faults, Fault{turn, *failure})
	}
}

// Order hands a bot's answer to the game, and says what was wrong with it.
func Order(state engine.State, seat engine.Seat, from Seat, answer botcall.Answer) ([]engine.Ignored, *botcall.Failure) {
	if answer.Failure != nil {
		return nil, answer.Failure
	}
	ignored, err := state.Order(seat, answer.Body, from.Dialect)
	switch {
	case err == nil:
		return ignored, nil
	case errors.Is(err, engine.ErrJSON):
		return nil, botcall.Refuse(from.Bot, botcall.JSON, err, answer.Body)
	default:
		return nil, botcall.Refuse(from.Bot, botcall.Schema, err, answer.Body)
	}
}
