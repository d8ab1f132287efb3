package native

import (
	"context"
	"encoding/binary"
	"time"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/life"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/match"
)

const trainingPrefix, trainer = "Training/", "sower"

type lifeGame struct {
	*lifeHost
	*recording
	duel    *life.Duel
	clients [2]*lifeClient
}

func (g *lifeGame) play(ctx context.Context) {
	for seat, c := range g.clients {
		c.queue('S', []byte(g.clients[1-seat].name))
		c.queue('G', nil)
	}
	for started := time.Now(); g.duel.Result() == nil; {
		mover, endsRound := g.duel.Mover(), g.duel.Turn()%2 == 1
		forfeited := false
		if g.duel.Asks(mover) {
			forfeited = !g.ask(ctx, mover)
		}
		if endsRound && !forfeited && g.paced {
			const unpaced = life.MaxGenerations / 2
			pause(ctx, time.Until(started.Add(g.length/(unpaced-1)*time.Duration(g.duel.Generation()-unpaced+1))))
		}
		if ctx.Err() != nil {
			return
		}
		if !forfeited && time.Since(started) >= g.length {
			g.duel.TimeUp()
		}
		relayed := g.duel.Asks(mover) && !forfeited
		g.step()
		if relayed {
			g.clients[1-mover].queue('M', encodeCells(g.duel.Planted()))
		}
		if relayed && endsRound {
			g.clients[0].queue('G', nil)
			g.clients[1].queue('G', nil)
		}
	}
	g.finish(g.recording)
	g.rank()
	for seat, c := range g.clients {
		scores := g.Result.Scores
		c.queue('B', binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(scores[seat])), uint32(scores[1-seat])))
		c.flush(g.turnTimeout)
		c.disconnect()
	}
}

// ask gets the mover's move. If a client fails, that client forfeits, even if it is not the mover.
func (g *lifeGame) ask(ctx context.Context, mover engine.Seat) (moved bool) {
	own, other := g.clients[mover], g.clients[1-mover]
	own.asked.Store(true)
	own.queue('T', nil)
	other.flush(g.turnTimeout)
	own.flush(g.turnTimeout)

	started, seat := time.Now(), mover
	var failure *botcall.Failure
	switch {
	case isClosed(other.broken):
		seat = 1 - mover
		failure = other.failure
	case own.conn == nil:
		house, _ := roster.New().Find(trainer)
		bot := match.Seat{Bot: &botcall.Local{Strategy: house.Strategy}}
		_, failure = match.Order(g.duel, mover, bot, bot.Bot.Turn(ctx, botcall.Call{Body: g.duel.AppendRequest(nil, mover, "")}))
	default:
		seat, failure = g.await(mover)
	}
	g.recordAnswer(seat, time.Since(started), nil, failure)
	if failure != nil && ctx.Err() == nil {
		g.duel.Forfeit(seat)
		g.Calls[seat].Crashed = true
		g.print(g.Warnings, "%q forfeits: %s", g.clients[seat].name, failure.Detail)
	}
	return failure == nil
}

func (g *lifeGame) await(mover engine.Seat) (engine.Seat, *botcall.Failure) {
	own, other := g.clients[mover], g.clients[1-mover]
	select {
	case cells := <-own.moves:
		if err := g.duel.Propose(cells); err != nil {
			return mover, &botcall.Failure{Kind: botcall.Schema, Detail: err.Error()}
		}
		return mover, nil
	case <-own.broken:
		return mover, own.failure
	case <-other.broken:
		return 1 - mover, other.failure
	case <-time.After(g.turnTimeout):
		return mover, &botcall.Failure{Kind: botcall.Timeout, Detail: "no move within " + g.turnTimeout.String()}
	}
}

func (g *lifeGame) rank() {
	if g.clients[1].conn == nil {
		return
	}
	text, err := g.table.count([2]string{g.clients[0].name, g.clients[1].name}, g.Result.Places)
	g.print(g.Out, "%s", text)
	if err != nil {
		g.print(g.Warnings, "warning: the table is not saved: %v", err)
	}
}
