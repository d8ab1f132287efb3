package lineup

import (
	"context"
	"slices"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/maplib"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/store"
)

// Trial sends turn 0 of a test game to a bot. The answer has a failure unless the game accepts the reply.
func Trial(ctx context.Context, bot *store.Bot, conn botcall.Bot, now time.Time) (botcall.Answer, error) {
	game, err := games.Lookup(bot.Game)
	if err != nil {
		return botcall.Answer{}, err
	}
	players, mapID := slices.Repeat([]*store.Bot{bot}, game.Info().Formats[0]), ""
	if ids := maplib.IDs(bot.Game, len(players)); len(ids) > 0 {
		mapID = ids[0]
	}
	trial, err := New(players, mapID, now)
	if err != nil {
		return botcall.Answer{}, err
	}
	_, state, err := trial.Header.Start(nil)
	if err != nil {
		return botcall.Answer{}, err
	}
	first := engine.Seat(0)
	for !state.Asks(first) {
		first++
	}
	seat := match.Seat{Bot: conn, Dialect: engine.Dialect(bot.Dialect), URL: bot.URL}
	answer := conn.Turn(ctx, botcall.Call{MatchID: trial.ID, BotID: bot.ID, Body: seat.AppendRequest(nil, state, first), Timeout: game.Info().Timeout, Retry: true})
	_, answer.Failure = match.Order(state, first, seat, answer)
	return answer, nil
}
