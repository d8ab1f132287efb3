// Package arena is what every function is given: the stores, the clock and the operator's settings.
// Only these differ between a laptop and the cloud.
package arena

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/model"
	"github.com/aicodebattle/acb/layers/outbound"
	"github.com/aicodebattle/acb/layers/seating"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/workflow"
)

// Env is one arena.
type Env struct {
	Settings
	Store *store.Store
	// Public is served to anyone. Private holds what would lift the fog.
	Public, Private blob.Store
	Keys            keyring.Source
	Workflow        workflow.Starter
	// Transport calls bots, and enforces Policy.
	Transport http.RoundTripper
	Policy    outbound.Policy
	House     botcall.House
	Now       func() time.Time
	Log       *slog.Logger

	// Model, if set, gives the model that writes commentary, or nil.
	Model func(context.Context) (*model.Config, error)
	// Hostbot gives that function's URL. Without it, the arena's own server is the way to every evolved bot.
	Hostbot func(context.Context) (string, error)
	// AwaitKeys, if set, waits until every function has noticed a change to Keys.
	AwaitKeys func(context.Context) error
	// AlertWebhook, if set, gives the URL that alerts go to, or "".
	AlertWebhook func(context.Context) (string, error)
	// MoreAlerts, if set, adds conditions that only the host can judge.
	MoreAlerts func(context.Context) ([]Condition, error)
}

// Condition is something that the operator is told of when it starts and when it clears.
type Condition struct {
	Name  string
	Holds bool
	// Text says what is wrong and where to look.
	Text string
}

// Secret unseals a bot's secret.
func (e *Env) Secret(ctx context.Context, bot *store.Bot) (string, error) {
	ring, err := e.Keys.Load(ctx)
	if err != nil {
		return "", err
	}
	secret, err := ring.Open(bot.ID, bot.SealedSecret)
	if err != nil {
		return "", fmt.Errorf("bot %s: %w", bot.ID, err)
	}
	return secret, nil
}

// Address is the URL at which a bot is called now.
func (e *Env) Address(ctx context.Context, bot *store.Bot) (string, error) {
	switch {
	case bot.Kind != store.Evolved:
		return bot.URL, nil
	case e.Hostbot == nil:
		return evolved.URL(evolved.OwnArena, bot), nil
	case evolved.AtEvolver(bot):
		return evolved.URL(bot.URL, bot), nil
	}
	host, err := e.Hostbot(ctx)
	return evolved.URL(host, bot), err
}

// Credentials are a bot's as they are now.
func (e *Env) Credentials(ctx context.Context, botID string) (seating.Credentials, error) {
	bot, err := e.Store.Bot(ctx, botID)
	if err != nil {
		return seating.Credentials{}, fmt.Errorf("bot %s: %w", botID, err)
	}
	if !bot.Verified {
		return seating.Credentials{Dialect: bot.Dialect}, nil
	}
	if games.Describe(bot.Game).Unsigned {
		return seating.Credentials{URL: bot.URL, Dialect: bot.Dialect, Unsigned: true}, nil
	}
	address, err := e.Address(ctx, bot)
	if err != nil {
		return seating.Credentials{}, err
	}
	secret, err := e.Secret(ctx, bot)
	return seating.Credentials{URL: address, Secret: secret, Dialect: bot.Dialect}, err
}

// SeatCredentials are those of a match's bots, by seat.
func (e *Env) SeatCredentials(ctx context.Context, m *store.OpenMatch) (bySeat []seating.Credentials, err error) {
	bySeat = make([]seating.Credentials, len(m.BotIDs))
	for seat := 0; seat < len(bySeat) && err == nil; seat++ {
		bySeat[seat], err = e.Credentials(ctx, m.BotIDs[seat])
	}
	return bySeat, err
}
