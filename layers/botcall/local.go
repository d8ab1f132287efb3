package botcall

import (
	"context"
	"fmt"
	"time"
)

// Strategy is a bot in this process. It appends its reply to dst.
type Strategy interface {
	Turn(dst []byte, botID string, request []byte) ([]byte, error)
}

// Local calls a Strategy. It is for the arena's own bots, as nothing can cut one short.
type Local struct {
	Strategy Strategy
	reply    []byte
}

// WarmUp has nothing to wait for.
func (*Local) WarmUp(context.Context) {}

// Close has nothing to release.
func (*Local) Close() {}

// Turn reports an error or a panic as a server would.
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
