package store

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/standing"
)

// maxBotsOnEndpoint is the number of bots that one endpoint may have on the ladder.
const maxBotsOnEndpoint = 3

// The ways in which a bot is refused.
var (
	ErrNameTaken    = errors.New("the name is taken")
	ErrEndpointFull = errors.New("the endpoint already holds 3 active bots")
)

// NewID returns a prefix and so many random bytes in hex.
func NewID(prefix string, bytes int) string {
	random := make([]byte, bytes)
	rand.Read(random)
	return prefix + hex.EncodeToString(random)
}

// AddBot stores a new, pending bot, and gives it its id. seal is told that id, and returns the sealed secret.
func (s *Store) AddBot(ctx context.Context, b *Bot, seal func(id string) string) error {
	b.Status, b.Summary = Pending, standing.New()
	return untilSettled(ctx, func() error {
		b.ID = NewID("b_", 4)
		b.SealedSecret = seal(b.ID)
		err := s.write(ctx,
			guard("NOT EXISTS (SELECT 1 FROM bots WHERE id = ?)", b.ID),
			sql("INSERT INTO bots ("+botColumns+") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?, 0, 0, 0, 0, 0, 0, ?, 0)",
				b.ID, b.Name, b.Owner, b.Description, b.Game, b.Dialect, b.Kind, b.Status, b.URL, b.Endpoint, b.SealedSecret, b.CreatedAt, b.Summary))
		switch {
		case err == nil || s.holdsSecret(ctx, b):
			return nil
		case strings.Contains(err.Error(), "bots.name"):
			return ErrNameTaken
		}
		return err
	})
}

// holdsSecret tells whether a write that seemed to fail took effect: its owner must then be told the secret.
func (s *Store) holdsSecret(ctx context.Context, b *Bot) bool {
	stored, err := s.Bot(context.WithoutCancel(ctx), b.ID)
	return err == nil && stored.SealedSecret == b.SealedSecret
}

// Bot finds a bot by its id, or by its name in any letter case.
func (s *Store) Bot(ctx context.Context, idOrName string) (*Bot, error) {
	return first(list(ctx, s, (*Bot).fields, sql("SELECT "+botColumns+" FROM bots WHERE id = ?1 OR name = ?1", idOrName)))
}

// Bots returns, by id, up to limit bots whose ids follow after.
func (s *Store) Bots(ctx context.Context, after string, limit int) ([]*Bot, error) {
	return list(ctx, s, (*Bot).fields, sql("SELECT "+botColumns+" FROM bots WHERE id > ? ORDER BY id LIMIT ?", after, limit))
}

// EachBot goes through all bots, a page at a time.
func (s *Store) EachBot(ctx context.Context, visit func(*Bot) error) error {
	for after := ""; ; {
		bots, err := s.Bots(ctx, after, pageSize)
		for i := 0; i < len(bots) && err == nil; i++ {
			after, err = bots[i].ID, visit(bots[i])
		}
		if err != nil || len(bots) < pageSize {
			return err
		}
	}
}

// BotsWithStatus reads no other bots, however many there are. The order is not defined.
func (s *Store) BotsWithStatus(ctx context.Context, statuses ...string) ([]*Bot, error) {
	return list(ctx, s, (*Bot).fields, sql("SELECT "+botColumns+" FROM bots WHERE status IN (SELECT value FROM json_each(?))", statuses))
}

// pageSize is the number of rows that one query brings, where there may be any number.
const pageSize = 1000

// Edit is a bot that is being changed.
type Edit struct {
	*Bot
	// NewVersion raises the rating's deviation.
	NewVersion bool
}

// EditBot changes a bot and returns it. change may be called more than once, each time with the bot as it then is.
func (s *Store) EditBot(ctx context.Context, idOrName string, change func(*Edit) error) (bot *Bot, err error) {
	err = untilSettled(ctx, func() error {
		bot, err = s.Bot(ctx, idOrName)
		if err != nil {
			return err
		}
		before, edit := *bot, Edit{Bot: bot}
		if err := change(&edit); err != nil {
			return err
		}
		statements := []statement{guardRevision(bot)}
		if bot.OnLadder() && bot.Kind == Outside && (!before.OnLadder() || before.Endpoint != bot.Endpoint) {
			hasRoom := sql("SELECT count(*) < ? FROM bots WHERE endpoint = ? AND id != ? AND +status IN ('active', 'inactive')",
				maxBotsOnEndpoint, bot.Endpoint, bot.ID)
			if room, err := first(list(ctx, s, itself[bool], hasRoom)); err != nil {
				return err
			} else if !*room {
				return ErrEndpointFull
			}
			statements = append(statements, guard(hasRoom.SQL, hasRoom.Args...))
		}
		if edit.NewVersion {
			bot.Summary.NewVersion()
			statements = append(statements, sql("INSERT OR IGNORE INTO bot_versions VALUES (("+lastSeq+"), ?)", bot.ID))
		}
		if bot.Endpoint != before.Endpoint {
			statements = append(statements, sql("UPDATE bots SET endpoint = ? WHERE id = ?", bot.Endpoint, bot.ID))
		}
		if bot.Status != before.Status {
			statements = append(statements, sql("UPDATE bots SET status = ? WHERE id = ?", bot.Status, bot.ID))
		}
		err := s.write(ctx, append(statements, updateBot(bot), noteChange(BotChanged, bot.ID))...)
		if err != nil && bot.SealedSecret != before.SealedSecret && s.holdsSecret(ctx, bot) {
			return nil
		}
		return err
	})
	return bot, err
}

func guardRevision(b *Bot) statement {
	return guard("(SELECT revision FROM bots WHERE id = ?) = ?", b.ID, b.revision)
}

// updateBot leaves the indexed columns alone, since D1 would bill their entries too.
func updateBot(b *Bot) statement {
	return sql(`UPDATE bots SET description = ?, dialect = ?, url = ?, sealed_secret = ?, verified = ?, activated_at = ?,
		healthy_at = ?, health_failures = ?, crash_streak = ?, paused_until = ?, summary = ?, revision = revision + 1 WHERE id = ?`,
		b.Description, b.Dialect, b.URL, b.SealedSecret, b.Verified, b.ActivatedAt,
		b.HealthyAt, b.HealthFailures, b.CrashStreak, b.PausedUntil, b.Summary, b.ID)
}

// Health is what a health check makes of a bot.
type Health struct {
	// Bot is as it was before the check. If its URL or its count has changed since, the check is void.
	Bot      *Bot
	Status   string
	Failures int
}

// SaveHealth stores the checks made at one time. A check has passed if its Failures is 0.
func (s *Store) SaveHealth(ctx context.Context, now time.Time, checks []Health) error {
	const perBatch = 500
	// The plus keeps the planner from starting with every bot of that status.
	const unlessVoid = ` FROM json_each(?1) AS c WHERE bots.id = c.value ->> 0 AND url = c.value ->> 1 AND health_failures = c.value ->> 2
		AND +status IN ('active', 'inactive')`
	for len(checks) > 0 {
		n := min(len(checks), perBatch)
		rows, movedRows, moved := make([][]any, n), [][]any{}, []string{}
		for i, check := range checks[:n] {
			rows[i] = []any{check.Bot.ID, check.Bot.URL, check.Bot.HealthFailures, check.Status, check.Failures}
			if check.Status != check.Bot.Status {
				movedRows, moved = append(movedRows, rows[i]), append(moved, check.Bot.ID)
			}
		}
		err := s.write(ctx, noteChanges(BotChanged, moved),
			sql("UPDATE bots SET status = c.value ->> 3"+unlessVoid, movedRows),
			sql(`UPDATE bots SET health_failures = c.value ->> 4, revision = revision + 1,
				healthy_at = iif(c.value ->> 4 = 0, ?2, healthy_at), unhealthy_at = iif(c.value ->> 4 = 0, unhealthy_at, ?2)`+unlessVoid, rows, now))
		if err != nil {
			return err
		}
		checks = checks[n:]
	}
	return nil
}

// DropUnverified deletes the pending bots that were made before a time and have never been active.
func (s *Store) DropUnverified(ctx context.Context, before time.Time) (int, error) {
	dropped, err := list(ctx, s, itself[string],
		sql("DELETE FROM bots WHERE status != 'suspended' AND activated_at = 0 AND created_at < ? RETURNING id", before))
	return len(dropped), err
}
