package functions_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/lease"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/seating"
)

// leasedWorld has the workers a and b, whose keys are their names. a has leased the one match.
func leasedWorld(t *testing.T) (*world, lease.Job) {
	t.Parallel()
	w := oneMatchWorld(t)
	for _, name := range []string{"a", "b"} {
		w.must(w.Store.AddWorker(t.Context(), name, name))
	}
	w.call("GET /api/jobs/next", "a", nil).is(204)
	w.equal(len(w.round()), 0)
	return w, w.lease("a")
}

func (w *world) lease(key string) (job lease.Job) {
	w.Helper()
	answer := w.call("GET /api/jobs/next", key, nil)
	answer.is(200)
	w.must(json.Unmarshal(answer.Body.Bytes(), &job))
	return job
}

func (w *world) work(job lease.Job, turns int) lease.Report {
	playing := match.Match{Header: job.Header, Seats: seating.Lines{House: w.House}.Open(job.Seats)}
	chunk, err := playing.PlayChunk(w.Context(), job.Checkpoint, match.Limits{Turns: turns})
	w.must(err)
	return lease.Report{Chunk: job.Chunk, Checkpoint: chunk}
}

func (w *world) report(job lease.Job, route string, body any) reply {
	w.Helper()
	return w.call("POST /api/jobs/"+job.JobID+"/"+route, job.Lease, body)
}

func TestAMatchPassesFromWorkerToWorker(t *testing.T) {
	w, first := leasedWorld(t)
	w.call("GET /api/jobs/next", "b", nil).is(204)
	report := w.work(first, 20)
	for range 2 {
		w.equal(w.report(first, "heartbeat", report).is(200)["chunk"], 1)
	}
	w.report(first, "result", obj{}).refuses(422, "not_finished", nil)
	w.report(first, "heartbeat", obj{"release": true}).is(204)
	w.report(first, "heartbeat", obj{}).refuses(409, "lease_lost", nil)

	second := w.lease("b")
	w.equal([]int{second.Attempt, second.Checkpoint.FirstTurn, w.open()[0].Failures}, []int{2, 20, 0})
	w.pass(15 * time.Minute)
	w.run("reap")
	third := w.lease("a")
	packed, err := gz.Marshal(w.work(third, 0))
	w.must(err)
	for _, route := range []string{"heartbeat", "result"} {
		w.report(second, route, string(packed)).refuses(409, "lease_lost", nil)
	}
	for range 2 {
		w.report(third, "result", string(packed)).is(202)
	}
	w.executeStarted(t.Context())
	w.report(third, "result", string(packed)).refuses(409, "lease_lost", nil)
	w.allSettled(first.JobID)
}

func TestTheArenaPlaysWhatWorkersLeave(t *testing.T) {
	w, job := leasedWorld(t)
	w.report(job, "heartbeat", obj{"error": "out of memory"}).is(204)
	w.equal(w.open()[0].LastError, "worker a: out of memory")
	w.must(w.Store.NoteWorker(t.Context(), "b", 1, w.Now().Add(time.Minute)))
	w.equal(len(w.round()), 0)
	w.pass(2 * time.Minute)
	w.equal(len(w.round()), 1)
	w.allSettled(job.JobID)
}

func TestAWorkersWordIsNotBelieved(t *testing.T) {
	w, job := leasedWorld(t)
	for _, forge := range []func(*match.Chunk){
		func(c *match.Chunk) { c.Result.Scores[0] += 5 },
		func(c *match.Chunk) { c.Turns[3] = json.RawMessage(`{"scores":[9,0]}`) },
		func(c *match.Chunk) { c.FirstTurn = 1 },
		func(c *match.Chunk) { c.Seats = c.Seats[:1] },
		func(c *match.Chunk) {
			c.Turns, c.Seats[0].MS, c.Seats[1].MS = c.Turns[:5], c.Seats[0].MS[:5], c.Seats[1].MS[:5]
		},
	} {
		report := w.work(job, 0)
		forge(report.Checkpoint)
		w.report(job, "result", report).refuses(422, "does_not_verify", "checkpoint")
	}
	report := w.work(job, 5)
	report.Chunk = 3
	w.report(job, "heartbeat", report).refuses(400, "invalid_field", "chunk")
	w.report(job, "heartbeat", strings.Repeat(" ", lease.MaxReport+1)).refuses(413, "too_large", nil)
	w.report(job, "heartbeat", `{"pad":"`+strings.Repeat("a", 1<<20)+`"}`).is(200)
	w.equal([]int{w.open()[0].Chunks, len(w.takeStarted())}, []int{0, 0})
}

func TestOnlyThisJobsLeaseIsTaken(t *testing.T) {
	w, job := leasedWorld(t)
	key := w.ring.Derive("acb-job")[0]
	token := func(method jwt.SigningMethod, key any, claim string, value any) string {
		claims := jwt.MapClaims{"sub": job.JobID, "aud": "acb-job", "attempt": 1, "exp": w.Now().Unix() + 60}
		claims[claim] = value
		if value == nil {
			delete(claims, claim)
		}
		signed, err := jwt.NewWithClaims(method, claims).SignedString(key)
		w.must(err)
		return signed
	}
	heartbeat := "POST /api/jobs/" + job.JobID + "/heartbeat"
	w.call(heartbeat, token(jwt.SigningMethodHS256, key, "", nil), obj{}).is(200)
	for _, bad := range []string{
		"", "a", job.Lease + "x", job.Seats[0].Secret,
		token(jwt.SigningMethodNone, jwt.UnsafeAllowNoneSignatureType, "", nil),
		token(jwt.SigningMethodHS256, []byte("another key"), "", nil),
		token(jwt.SigningMethodHS512, key, "", nil),
		token(jwt.SigningMethodHS256, key, "exp", w.Now().Unix()-1),
		token(jwt.SigningMethodHS256, key, "exp", nil),
		token(jwt.SigningMethodHS256, key, "sub", "m_0000000000000000"),
		token(jwt.SigningMethodHS256, key, "aud", "other"),
	} {
		w.call(heartbeat, bad, obj{}).refuses(401, "unauthorized", nil)
	}
	for _, bad := range []string{"", "c", job.Lease} {
		w.call("GET /api/jobs/next", bad, nil).refuses(401, "unauthorized", nil)
	}
	w.call("HEAD /api/jobs/next", "a", nil).is(405)
	w.callAs(arena.Client{}, "GET /api/jobs/next", "a", nil).refuses(403, "insecure", nil)
	w.callAs(arena.Client{}, heartbeat, job.Lease, obj{}).refuses(403, "insecure", nil)

	w.ring = w.ring.WithNewKey()
	w.call(heartbeat, job.Lease, obj{}).is(200)
	w.must(w.Store.RevokeWorker(t.Context(), "a"))
	w.call(heartbeat, job.Lease, obj{}).refuses(409, "lease_lost", nil)
	w.call("GET /api/jobs/next", "a", nil).refuses(401, "unauthorized", nil)
}
