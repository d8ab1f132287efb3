package jobs_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/botcall/calltest"
	"github.com/aicodebattle/acb/layers/lease"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/seating"
	"github.com/aicodebattle/acb/layers/store"
)

type obj = map[string]any

// arenaWithQueuedMatch has one match that waits for the workers a and b, whose keys are their names.
func arenaWithQueuedMatch(t *testing.T) *functiontest.Arena {
	a := functiontest.NewForOneMatch(t)
	for _, name := range []string{"a", "b"} {
		a.Must(a.Store.AddWorker(t.Context(), name, name))
	}
	a.Call("GET /api/jobs/next", "a", nil).Expect(204)
	a.Equal(len(a.PlayRound()), 0)
	return a
}

// arenaWithLease is arenaWithQueuedMatch after worker a has leased the match.
func arenaWithLease(t *testing.T) (*functiontest.Arena, lease.Job) {
	a := arenaWithQueuedMatch(t)
	job := takeJob(a, "a")
	return a, job
}

func takeJob(a *functiontest.Arena, workerKey string) (job lease.Job) {
	a.Helper()
	answer := a.Call("GET /api/jobs/next", workerKey, nil)
	answer.Expect(200)
	a.Must(json.Unmarshal(answer.Body.Bytes(), &job))
	return job
}

const allTurns = 0

// playTurns plays from the job's checkpoint, as a worker does.
func playTurns(a *functiontest.Arena, job lease.Job, turns int) lease.Report {
	playing := match.Match{Header: job.Header, Seats: seating.Lines{House: a.House}.Open(job.Seats)}
	chunk, err := playing.PlayChunk(a.Context(), job.Checkpoint, match.Limits{Turns: turns})
	a.Must(err)
	return lease.Report{Chunk: job.Chunk, Checkpoint: chunk}
}

func send(a *functiontest.Arena, job lease.Job, route string, body any) functiontest.Reply {
	a.Helper()
	return a.Call("POST /api/jobs/"+job.JobID+"/"+route, job.Lease, body)
}

func TestALeasedMatchIsNotOfferedToAnotherWorker(t *testing.T) {
	t.Parallel()
	a, _ := arenaWithLease(t)
	a.Call("GET /api/jobs/next", "b", nil).Expect(204)
}

func TestAWorkerWithNoFreeSlotGetsNoJob(t *testing.T) {
	t.Parallel()
	a := arenaWithQueuedMatch(t)
	answer := a.Call("GET /api/jobs/next?free=0", "a", nil)
	answer.Expect(204)
	a.Equal(calltest.AsReceived(answer.Header()).Get(lease.PollHeader), "20000")
	a.Equal(a.OpenMatches()[0].State, store.Queued)
}

func TestAnInvalidNumberOfFreeSlotsIsRejected(t *testing.T) {
	t.Parallel()
	for _, free := range []string{"-1", "1001", "many"} {
		t.Run(free, func(t *testing.T) {
			t.Parallel()
			arenaWithQueuedMatch(t).Call("GET /api/jobs/next?free="+free, "a", nil).ExpectError(400, "invalid_field", "free")
		})
	}
}

func TestAHeadRequestLeasesNothing(t *testing.T) {
	t.Parallel()
	a := arenaWithQueuedMatch(t)
	a.Call("HEAD /api/jobs/next", "a", nil).Expect(405)
	a.Equal(a.OpenMatches()[0].State, store.Queued)
}

func TestAJobWithADamagedCheckpointFailsItsAttempt(t *testing.T) {
	t.Parallel()
	a := arenaWithQueuedMatch(t)
	a.Must(a.Private.Put(t.Context(), "checkpoints/"+a.OpenMatches()[0].ID+".0.json.gz", []byte("damaged")))
	a.Call("GET /api/jobs/next", "a", nil).ExpectError(500, "internal", nil)
	m := a.OpenMatches()[0]
	a.Equal([]any{m.State, m.Failures}, []any{store.Queued, 1})
}

func TestTheArenaPlaysAMatchThatNoWorkerTakes(t *testing.T) {
	t.Parallel()
	a, job := arenaWithLease(t)
	send(a, job, "heartbeat", obj{"error": "out of memory"}).Expect(204)
	a.Must(a.Store.NoteWorker(t.Context(), "b", 1, a.Now().Add(time.Minute)))
	a.Equal(len(a.PlayRound()), 0)
	a.Advance(2 * time.Minute)
	a.Equal(len(a.PlayRound()), 1)
	a.CheckSettled(job.JobID)
}
