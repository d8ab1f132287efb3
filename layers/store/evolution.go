package store

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"maps"
	"slices"
	"time"
)

// Evolver is the lease that lets one evolver write. Each of its methods gives ErrConflict once another has taken over.
type Evolver struct {
	store *Store
	lease evolverLease
}

type evolverLease struct {
	// Home names a working folder, in which only one process runs at a time. Run names that process.
	Home  string `json:"home"`
	Run   string `json:"run"`
	Until int64  `json:"until"`
}

// LeaseEvolver gives ErrConflict while an evolver of another home holds the lease. One of the same home has died.
func (s *Store) LeaseEvolver(ctx context.Context, home string, now, until time.Time) (*Evolver, error) {
	e := &Evolver{s, evolverLease{home, rand.Text(), until.UnixMilli()}}
	return e, s.write(ctx,
		guard("NOT EXISTS (SELECT 1 FROM memos WHERE name = 'evolver' AND value ->> 'home' != ? AND value ->> 'until' > ?)", home, now),
		sql("INSERT OR REPLACE INTO memos VALUES ('evolver', 1, ?)", e.lease))
}

func (e *Evolver) write(ctx context.Context, statements ...statement) error {
	held := guard("SELECT value ->> 'run' = ? FROM memos WHERE name = 'evolver'", e.lease.Run)
	return e.store.write(ctx, append([]statement{held}, statements...)...)
}

// Renew sets the lease's end. A time gone by gives it up.
func (e *Evolver) Renew(ctx context.Context, until time.Time) error {
	return e.write(ctx, sql("UPDATE memos SET value = ? WHERE name = 'evolver'", evolverLease{e.lease.Home, e.lease.Run, until.UnixMilli()}))
}

// EvolutionStep is what an evolver saves at once. Saving it twice does no harm.
type EvolutionStep struct {
	// State is by name.
	State    map[string]any
	Programs []Program
	Attempts []Attempt
}

// Program is a bred strategy. Only the first Source that is saved counts.
type Program struct {
	ID     string
	Facts  any
	Source string
}

// Attempt is one candidate of a generation. ProgramID is "" if it brought no code.
type Attempt struct {
	Generation, Number int
	ProgramID          string
	Record             any
}

// Save takes up to 49 parts.
func (e *Evolver) Save(ctx context.Context, step EvolutionStep) error {
	var statements []statement
	for _, name := range slices.Sorted(maps.Keys(step.State)) {
		statements = append(statements, sql("INSERT INTO evolution VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2", name, step.State[name]))
	}
	for _, p := range step.Programs {
		statements = append(statements, sql("INSERT INTO programs VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET facts = ?2", p.ID, p.Facts, p.Source))
	}
	for _, a := range step.Attempts {
		statements = append(statements, sql("INSERT INTO attempts VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET program_id = ?3, record = ?4",
			a.Generation, a.Number, a.ProgramID, a.Record))
	}
	return e.write(ctx, statements...)
}

// Forget drops the records of one generation's attempts, and all that is left of those up to an older one.
func (e *Evolver) Forget(ctx context.Context, records, through int) error {
	return e.write(ctx, sql("UPDATE attempts SET record = NULL WHERE generation = ?", records), sql("DELETE FROM attempts WHERE generation <= ?", through))
}

// EvolutionState reads a part of the state into the value pointed at, which stays as it is if there is none yet.
func (s *Store) EvolutionState(ctx context.Context, name string, value any) error {
	_, err := list(ctx, s, func(*struct{}) []any { return []any{value} }, sql("SELECT value FROM evolution WHERE name = ?", name))
	return err
}

// EachProgram goes through the facts of all programs.
func (s *Store) EachProgram(ctx context.Context, take func(facts json.RawMessage) error) error {
	type row struct {
		id    string
		facts json.RawMessage
	}
	for after := ""; ; {
		rows, err := list(ctx, s, func(r *row) []any { return []any{&r.id, &r.facts} },
			sql("SELECT id, facts FROM programs WHERE id > ? ORDER BY id LIMIT ?", after, pageSize))
		for i := 0; i < len(rows) && err == nil; i++ {
			after, err = rows[i].id, take(rows[i].facts)
		}
		if err != nil || len(rows) < pageSize {
			return err
		}
	}
}

// ProgramSource gives ErrNotFound for an unknown program.
func (s *Store) ProgramSource(ctx context.Context, id string) (string, error) {
	source, err := first(list(ctx, s, itself[string], sql("SELECT source FROM programs WHERE id = ?", id)))
	if err != nil {
		return "", err
	}
	return *source, nil
}

// AttemptRecords are one generation's, in order, unless they are forgotten.
func (s *Store) AttemptRecords(ctx context.Context, generation int) ([]*json.RawMessage, error) {
	return list(ctx, s, itself[json.RawMessage], sql("SELECT record FROM attempts WHERE generation = ? AND record IS NOT NULL ORDER BY number", generation))
}

// FirstTried is the first generation before this one in which a program was tried, or 0.
func (s *Store) FirstTried(ctx context.Context, programID string, before int) (int, error) {
	generation, err := first(list(ctx, s, itself[int], sql("SELECT min(generation) FROM attempts WHERE program_id = ? AND generation < ?", programID, before)))
	if err != nil {
		return 0, err
	}
	return *generation, nil
}
