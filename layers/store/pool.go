package store

import (
	"context"
	"errors"
	"time"
)

const pacingMemo = "pacing"

// Pacing is what matchmaking remembers.
type Pacing struct {
	// Started counts the matches of Day, which is a date in UTC.
	Day         string    `json:"day"`
	Started     int       `json:"started"`
	LastStarted time.Time `json:"last_started"`
	// LastHouseMatch is when a match last started for a house bot's own sake, or an established evolved bot's.
	LastHouseMatch time.Time `json:"last_house_match"`
	// DefaultGameIsNext is set if that match was of another game, so that the default one gets every second match.
	DefaultGameIsNext bool `json:"default_game_is_next,omitempty"`
	// LastMaps is by game and format.
	LastMaps map[string]string `json:"last_maps"`
}

// Pool is all that matchmaking needs, as it was at one moment.
type Pool struct {
	// Bots are the active ones, with only the fields that pairing reads.
	Bots []*Bot
	Open []*OpenMatch
	// WorkerSlots is the number of matches that workers have lately asked for.
	WorkerSlots int
	Pacing      Pacing

	memo Memo
}

// Pool reads the pool. Workers count if they were seen after workersSince.
func (s *Store) Pool(ctx context.Context, workersSince time.Time) (*Pool, error) {
	results, err := s.batch(ctx,
		sql("SELECT id, name, owner, game, kind, activated_at, healthy_at, paused_until, summary FROM bots WHERE status = 'active'"),
		listOpen(),
		sql("SELECT coalesce(sum(free_slots), 0) FROM workers WHERE seen_at > ? AND NOT revoked", workersSince),
		readMemo(pacingMemo))
	if err != nil {
		return nil, err
	}
	pool := &Pool{}
	var errs [4]error
	pool.Bots, errs[0] = scanAll(results[0], func(b *Bot) []any {
		return []any{&b.ID, &b.Name, &b.Owner, &b.Game, &b.Kind, &b.ActivatedAt, &b.HealthyAt, &b.PausedUntil, &b.Summary}
	})
	pool.Open, errs[1] = scanAll(results[1], (*OpenMatch).listedFields)
	errs[2] = results[2].Rows[0].Scan(&pool.WorkerSlots)
	pool.memo, errs[3] = scanMemo(results[3], pacingMemo, &pool.Pacing)
	return pool, errors.Join(errs[:]...)
}

// Pacing reads that part of the Pool alone.
func (s *Store) Pacing(ctx context.Context) (pacing Pacing, err error) {
	_, err = s.Memo(ctx, pacingMemo, &pacing)
	return pacing, err
}

// Queue adds new matches, lets waiting ones in, and saves the pool's Pacing. It gives
// ErrConflict if a twin has paired since the pool was read, so no bot is paired twice.
func (s *Store) Queue(ctx context.Context, pool *Pool, matches []*OpenMatch, admitted []string, now time.Time) error {
	statements := insertOpen(matches)
	if len(admitted) > 0 {
		statements = append(statements, sql(`UPDATE open_matches SET state = 'queued', touched_at = ?
			WHERE state = 'waiting' AND id IN (SELECT value FROM json_each(?))`, now, admitted))
	}
	return s.save(ctx, pool.memo, statements...)
}
