package evolved

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/layers/store"
)

// MaxActive is the maximum number of evolved bots on the ladder. Inactive ones count, because
// they may become active again at any time.
const MaxActive = 50

// provenAfter is the number of matches after which a bot is judged by its displayed rating.
const provenAfter = 10

// retirementRating judges a new bot by its estimated strength, without subtracting its large deviation.
// Its displayed rating starts at 800, so it would otherwise always be retired before it had played.
func retirementRating(bot *store.Bot) float64 {
	shown := bot.Published()
	if shown.Games < provenAfter {
		return shown.Mu
	}
	return shown.Rating.Rating
}

// Surplus returns the lowest-rated evolved bots that must leave the ladder so that at most
// places of them remain. Among bots with equal ratings, the oldest leaves first.
func Surplus(bots []*store.Bot, places int) []*store.Bot {
	bots = slices.DeleteFunc(slices.Clone(bots), func(b *store.Bot) bool { return b.Kind != store.Evolved || !b.OnLadder() })
	slices.SortFunc(bots, func(a, b *store.Bot) int {
		return cmp.Or(cmp.Compare(retirementRating(a), retirementRating(b)), a.CreatedAt.Compare(b.CreatedAt), strings.Compare(a.ID, b.ID))
	})
	return bots[:max(len(bots)-places, 0)]
}

// Retire permanently removes a bot from the ladder. The reap function deletes its module after
// its last match has ended. Retire returns store.ErrNotFound for an unknown bot.
func Retire(ctx context.Context, s *store.Store, botID string) error {
	_, err := s.EditBot(ctx, botID, func(b *store.Edit) error {
		if b.OnLadder() {
			b.Status = store.Retired
		}
		return nil
	})
	return err
}
