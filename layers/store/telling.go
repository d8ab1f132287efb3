package store

import (
	"context"
	"math"
	"time"

	"github.com/aicodebattle/acb/layers/standing"
)

// Match returns a finished match. It returns ErrNotFound until the match's result has been recorded.
func (s *Store) Match(ctx context.Context, id string) (*standing.Match, error) {
	return first(s.matches(ctx, "WHERE id = ?", id))
}

// EditTelling changes the commentary status of a finished match, and returns the match. It calls change
// again if another writer changes the match in between. replayBytes, unless 0, is the replay's new size.
//
// It returns ErrNotFound if there is no such finished match, and ErrConflict if every retry conflicts.
func (s *Store) EditTelling(ctx context.Context, id string, replayBytes int, change func(*standing.Telling)) (m *standing.Match, err error) {
	err = retryOnConflict(ctx, func() error {
		m, err = s.Match(ctx, id)
		if err != nil {
			return err
		}
		before := m.Telling
		change(&m.Telling)
		m.Telling.Revision++
		grown := 0
		if replayBytes > 0 && m.ReplayBytes > 0 {
			grown = replayBytes - m.ReplayBytes
		}
		statements := []statement{
			guard("SELECT coalesce(telling ->> 'revision', 0) = ? AND replay_bytes = ? FROM matches WHERE id = ?", before.Revision, m.ReplayBytes, id),
			sql("UPDATE matches SET telling = ?, replay_bytes = replay_bytes + ? WHERE id = ?", m.Telling, grown, id),
		}
		if grown != 0 {
			statements = append(statements, addReplayBytes("?", grown))
		}
		if m.Telling.By != before.By {
			statements = append(statements, queueChange(MatchSettled, id))
		}
		return s.write(ctx, statements...)
	})
	return m, err
}

// Spender returns a function that tracks the named spending on the UTC day of now. The function adds amount to the
// day's total unless the total would exceed limit, and reports whether it did. A negative amount is always added.
func (s *Store) Spender(name string, now time.Time) func(ctx context.Context, amount, limit int) (bool, error) {
	name += "/" + now.UTC().Format(time.DateOnly)
	return func(ctx context.Context, amount, limit int) (bool, error) {
		if amount < 0 {
			limit = math.MaxInt
		}
		added, err := list(ctx, s, singleColumn[int], sql(`INSERT INTO counters SELECT ?1, ?2, ?3 WHERE ?2 <= ?4
			ON CONFLICT DO UPDATE SET n = n + ?2 WHERE n + ?2 <= ?4 RETURNING n`, name, amount, now.Add(48*time.Hour), min(limit, 1<<53)))
		return len(added) > 0, err
	}
}
