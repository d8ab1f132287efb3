package evolved

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/layers/store"
)

// MaxActive is the number of evolved bots on the ladder. Inactive ones count, as they may be back at any moment.
const MaxActive = 50

// provenAfter is the number of matches from which a bot is held to the rating that is shown.
const provenAfter = 10

// worth spares a newcomer its wide deviation: it shows 800, and would always make room before it had played.
func worth(bot *store.Bot) float64 {
	shown := bot.Published()
	if shown.Games < provenAfter {
		return shown.Mu
	}
	return shown.Rating.Rating
}

// Surplus returns the lowest evolved bots on the ladder, but for so many places. Of equals the oldest goes.
func Surplus(bots []*store.Bot, places int) []*store.Bot {
	bots = slices.DeleteFunc(slices.Clone(bots), func(b *store.Bot) bool { return b.Kind != store.Evolved || !b.OnLadder() })
	slices.SortFunc(bots, func(a, b *store.Bot) int {
		return cmp.Or(cmp.Compare(worth(a), worth(b)), a.CreatedAt.Compare(b.CreatedAt), strings.Compare(a.ID, b.ID))
	})
	return bots[:max(len(bots)-places, 0)]
}

// Retire takes a bot off the ladder for good. Its module is freed by reap, once its last match has ended.
func Retire(ctx context.Context, s *store.Store, botID string) error {
	_, err := s.EditBot(ctx, botID, func(b *store.Edit) error {
		if b.OnLadder() {
			b.Status = store.Retired
		}
		return nil
	})
	return err
}
