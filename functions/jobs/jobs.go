// Package jobs serves the API that workers use. A worker is a program on another machine that plays matches for
// the arena. A job is one match given to a worker, and its lease is a signed token that lets the worker report
// on that attempt at the match. A heartbeat renews the lease and may include a chunk, which is a run of played
// turns. The arena replays each chunk to verify it before it stores it.
package jobs

import (
	"context"
	"errors"
	"net/http"
	"strconv"

	"github.com/aicodebattle/acb/functions/internal/api"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/lease"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/store"
)

const maxSlots = 1000

// Routes returns the routes that a worker calls.
func Routes() []api.Route {
	return []api.Route{
		{Pattern: "GET /api/jobs/next", Handle: next},
		{Pattern: "POST /api/jobs/{match_id}/heartbeat", Handle: heartbeat},
		{Pattern: "POST /api/jobs/{match_id}/result", Handle: result},
	}
}

func next(env *arena.Env, r *http.Request) (api.Answer, error) {
	ctx := r.Context()
	worker, err := env.Store.WorkerByKey(ctx, api.Bearer(r))
	if errors.Is(err, store.ErrNotFound) {
		return api.Answer{}, api.Errorf(http.StatusUnauthorized, "unauthorized",
			"The worker key is missing, wrong or revoked. The operator makes one with: acb admin worker add NAME")
	}
	if err := errors.Join(err, requireSecure(r)); err != nil {
		return api.Answer{}, err
	}
	free := 1
	if text := r.URL.Query().Get("free"); text != "" {
		free, err = strconv.Atoi(text)
		if err != nil || free < 0 || free > maxSlots {
			return api.Answer{}, api.Invalid("free", "free is the number of matches that the worker can take, from 0 to %d.", maxSlots)
		}
	}

	var m *store.OpenMatch
	if free > 0 {
		m, err = env.Store.Lease(ctx, worker.Name, env.Now())
		if err == nil {
			free--
		} else if !errors.Is(err, store.ErrNotFound) {
			return api.Answer{}, err
		}
	}
	if free != worker.FreeSlots || env.Now().Sub(worker.SeenAt) >= 2*env.WorkerPoll {
		if err := env.Store.NoteWorker(ctx, worker.Name, free, env.Now()); err != nil {
			env.Log.Warn("a worker's free slots were not recorded", "worker", worker.Name, "error", err)
		}
	}
	if m == nil {
		return api.Answer{Status: http.StatusNoContent, Header: http.Header{lease.PollHeader: {strconv.FormatInt(env.WorkerPoll.Milliseconds(), 10)}}}, nil
	}
	job, err := newJob(ctx, env, m)
	if err != nil {
		failErr := env.FailAttempt(context.WithoutCancel(ctx), m.ID, m.Attempt, err.Error())
		return api.Answer{}, errors.Join(err, failErr)
	}
	env.Log.Info("match leased", "match_id", m.ID, "attempt", m.Attempt, "worker", worker.Name)
	return api.OK(job)
}

func newJob(ctx context.Context, env *arena.Env, m *store.OpenMatch) (lease.Job, error) {
	job := lease.Job{
		JobID: m.ID, Attempt: m.Attempt, Header: m.Header, AllowPrivate: env.Policy.AllowPrivate,
		HeartbeatMS: env.WorkerChunk.Milliseconds(), HeartbeatTurns: env.ChunkTurns,
	}
	written, last, err := checkpoint.Latest(ctx, env.Private, m.ID, m.Chunks)
	if err == nil {
		job.Position, err = position(ctx, env, m, written, last)
	}
	return job, err
}

func position(ctx context.Context, env *arena.Env, m *store.OpenMatch, written int, last *match.Chunk) (at lease.Position, err error) {
	at.Chunk = written
	if last != nil {
		at.Checkpoint = last.Checkpoint()
	}
	at.Lease, err = signLease(ctx, env, m)
	if err == nil {
		at.Seats, err = env.SeatCredentials(ctx, m)
	}
	return at, err
}
