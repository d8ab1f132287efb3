package botcall

import (
	"context"
	"fmt"
	"time"
)

// Strategy is the code of a bot that runs in this process. Turn appends the bot's reply to dst.
type Strategy interface {
	Turn(dst []byte, botID string, request []byte) ([]byte, error)
}

// Local is a Bot that calls a Strategy directly. Use it only for the arena's own bots, because
// a call cannot be interrupted.
type Local struct {
	Strategy Strategy
	reply    []byte
}

// WarmUp has nothing to wait for.
func (*Local) WarmUp(context.Context) {}

// Close has nothing to release.
func (*Local) Close() {}

// Turn calls the strategy. It reports an error or a panic as a failure of kind Status, as if a
// server had returned an error.
func (l *Local) Turn(_ context.Context, call Call) (answer Answer) {
	started := time.Now()
	fail := func(cause any) Answer {
		return Answer{Failure: &Failure{Kind: Status, Detail: "the bot raised an error", Cause: Excerpt(fmt.Append(nil, cause))}}
	}
	defer func() {
		if cause := recover(); cause != nil {
			answer = fail(cause)
		}
		answer.Took = time.Since(started)
	}()
	var err error
	l.reply, err = l.Strategy.Turn(l.reply[:0], call.BotID, call.Body)
	if err != nil {
		return fail(err)
	}
	return Answer{Body: l.reply}
}
