package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/aicodebattle/acb/layers/standing"
)

const (
	matchColumns = "seq, number, id, game, completed_at, interest, replay_bytes, record, telling, notes"
	lastSeq      = "SELECT coalesce(max(seq), 0) FROM matches"
)

func matchFields(m *standing.Match) []any {
	return []any{&m.Seq, &m.Number, &m.ID, &m.Game, &m.CompletedAt, &m.Interest, &m.ReplayBytes, m, &m.Telling, &m.Notes}
}

func (s *Store) matches(ctx context.Context, where string, args ...any) ([]*standing.Match, error) {
	return list(ctx, s, matchFields, sql("SELECT "+matchColumns+" FROM matches "+where, args...))
}

// Matches returns those of the ids that are settled, the newest first.
func (s *Store) Matches(ctx context.Context, ids []string) ([]*standing.Match, error) {
	matches, err := s.matches(ctx, "WHERE id IN (SELECT value FROM json_each(?))", ids)
	slices.SortFunc(matches, func(a, b *standing.Match) int { return b.Seq - a.Seq })
	return matches, err
}

// MatchesAfter goes through the history, the oldest first.
func (s *Store) MatchesAfter(ctx context.Context, seq, limit int) ([]*standing.Match, error) {
	return s.matches(ctx, "WHERE seq > ? ORDER BY seq LIMIT ?", seq, limit)
}

// LatestMatches are those of all games, the newest first.
func (s *Store) LatestMatches(ctx context.Context, limit int) ([]*standing.Match, error) {
	return s.matches(ctx, "ORDER BY seq DESC LIMIT ?", limit)
}

// GameMatches returns a game's matches, down from a number.
func (s *Store) GameMatches(ctx context.Context, game string, from, limit int) ([]*standing.Match, error) {
	return s.matches(ctx, "WHERE game = ? AND number <= ? ORDER BY number DESC LIMIT ?", game, from, limit)
}

// Settle moves an open match into the history and saves its bots, all at once. count is given the
// bots by seat, changes them, and returns the record; it runs again if one of them has changed
// meanwhile. Settle gives ErrNotFound if the match is no longer open.
func (s *Store) Settle(ctx context.Context, open *OpenMatch, count func([]*Totals) *standing.Match) error {
	s.settling.Lock()
	defer s.settling.Unlock()
	return untilSettled(ctx, func() error {
		bots, err := s.Totals(ctx, open.BotIDs)
		if err != nil {
			return err
		}
		if len(bots) != len(open.BotIDs) {
			return fmt.Errorf("only %d of the match's %d bots exist", len(bots), len(open.BotIDs))
		}
		slices.SortFunc(bots, func(a, b *Totals) int { return slices.Index(open.BotIDs, a.ID) - slices.Index(open.BotIDs, b.ID) })
		m, statuses := count(bots), map[string]string{}
		for _, bot := range bots {
			statuses[bot.ID] = bot.Status
		}
		err = s.write(ctx, append(saveTotals(bots),
			sql("UPDATE bots SET status = c.value FROM json_each(?) AS c WHERE bots.id = c.key AND status != c.value", statuses),
			guard("EXISTS (SELECT 1 FROM open_matches WHERE id = ?)", open.ID),
			sql("DELETE FROM open_matches WHERE id = ?", open.ID),
			sql("INSERT INTO matches ("+matchColumns+") VALUES (NULL, (SELECT coalesce(max(number), 0) + 1 FROM matches WHERE game = ?2), ?1, ?2, ?3, ?4, ?5, ?6, '{}', 0)",
				m.ID, m.Game, m.CompletedAt, m.Interest, m.ReplayBytes, m),
			addReplayBytes("?", m.ReplayBytes),
			noteChange(MatchSettled, m.ID))...)
		if errors.Is(err, ErrConflict) {
			if _, err := s.OpenMatch(ctx, open.ID); err != nil {
				return err
			}
		}
		return err
	})
}

// MostInteresting returns the ids of the best replays between a match and a time. It reads every later match, so ask seldom.
func (s *Store) MostInteresting(ctx context.Context, afterSeq int, until time.Time, limit int) ([]string, error) {
	best, err := list(ctx, s, itself[string], sql(`SELECT id FROM matches WHERE seq > ? AND completed_at < ?
		AND replay_bytes > 0 ORDER BY interest DESC, seq LIMIT ?`, afterSeq, until, limit))
	ids := make([]string, len(best))
	for i, id := range best {
		ids[i] = *id
	}
	return ids, err
}

// NotePruned records that those matches' replays are gone, and saves the memo.
func (s *Store) NotePruned(ctx context.Context, ids []string, memo Memo) error {
	if len(ids) == 0 {
		return s.save(ctx, memo)
	}
	const those = " WHERE id IN (SELECT value FROM json_each(?))"
	return s.save(ctx, memo, addReplayBytes("SELECT -coalesce(sum(replay_bytes), 0) FROM matches"+those, ids),
		sql("UPDATE matches SET replay_bytes = 0"+those, ids), noteChanges(MatchChanged, ids))
}
