package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"time"
)

// Worker is another machine that may take matches from the queue and play them. It
// authenticates with a key, of which only a hash is stored.
type Worker struct {
	Name      string
	Revoked   bool
	SeenAt    time.Time
	FreeSlots int
}

const workerColumns = "name, revoked, seen_at, free_slots"

func (w *Worker) fields() []any { return []any{&w.Name, &w.Revoked, &w.SeenAt, &w.FreeSlots} }

func hashKey(key string) string {
	sum := sha256.Sum256([]byte(key))
	return hex.EncodeToString(sum[:])
}

// AddWorker registers a worker and its key. It returns ErrNameTaken if the name or the key is
// already in use. The name of a revoked worker may be used again, but only with a different key.
func (s *Store) AddWorker(ctx context.Context, name, key string) error {
	added, err := list(ctx, s, singleColumn[string], sql(`INSERT INTO workers (name, key_hash) VALUES (?1, ?2)
		ON CONFLICT (name) DO UPDATE SET key_hash = ?2, revoked = 0 WHERE revoked AND key_hash != ?2 RETURNING name`, name, hashKey(key)))
	if err == nil && len(added) == 0 || err != nil && strings.Contains(err.Error(), "workers.key_hash") {
		return ErrNameTaken
	}
	return err
}

// RevokeWorker revokes a worker's key and returns its running matches to the queue, which
// invalidates its leases. It returns ErrNotFound for an unknown worker.
func (s *Store) RevokeWorker(ctx context.Context, name string) error {
	_, err := first(list(ctx, s, singleColumn[string],
		sql("UPDATE open_matches SET state = 'queued' WHERE state = 'running' AND worker = ?1 AND ?1 != ''", name),
		sql("UPDATE workers SET revoked = 1, free_slots = 0 WHERE name = ? RETURNING name", name)))
	return err
}

// Workers returns all workers, sorted by name.
func (s *Store) Workers(ctx context.Context) ([]*Worker, error) {
	return list(ctx, s, (*Worker).fields, sql("SELECT "+workerColumns+" FROM workers ORDER BY name"))
}

// WorkerByKey returns the worker that has a key. It returns ErrNotFound if the key is unknown or revoked.
func (s *Store) WorkerByKey(ctx context.Context, key string) (*Worker, error) {
	return first(list(ctx, s, (*Worker).fields, sql("SELECT "+workerColumns+" FROM workers WHERE key_hash = ? AND NOT revoked", hashKey(key))))
}

// NoteWorker records that a worker was seen, and how many more matches it can play. Matchmaking reads this.
func (s *Store) NoteWorker(ctx context.Context, name string, freeSlots int, now time.Time) error {
	return s.write(ctx, sql("UPDATE workers SET free_slots = ?, seen_at = ? WHERE name = ?", freeSlots, now, name))
}
