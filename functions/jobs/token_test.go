package jobs_test

import (
	"testing"

	"github.com/golang-jwt/jwt/v5"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/arena"
)

// leaseParts are what a lease is made from. A test changes one of them.
type leaseParts struct {
	method jwt.SigningMethod
	key    any
	claims jwt.MapClaims
}

func TestOnlyALeaseWithTheRightSignatureAndClaimsIsAccepted(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func(*leaseParts){
		"no signature": func(p *leaseParts) {
			p.method = jwt.SigningMethodNone
			p.key = jwt.UnsafeAllowNoneSignatureType
		},
		"another key":       func(p *leaseParts) { p.key = []byte("another key") },
		"another algorithm": func(p *leaseParts) { p.method = jwt.SigningMethodHS512 },
		"expired":           func(p *leaseParts) { p.claims["exp"] = p.claims["exp"].(int64) - 61 },
		"no expiry":         func(p *leaseParts) { delete(p.claims, "exp") },
		"another match":     func(p *leaseParts) { p.claims["sub"] = "m_0000000000000000" },
		"another audience":  func(p *leaseParts) { p.claims["aud"] = "other" },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a, job := arenaWithLease(t)
			parts := leaseParts{
				jwt.SigningMethodHS256, a.Ring.Derive("acb-job")[0],
				jwt.MapClaims{"sub": job.JobID, "aud": "acb-job", "attempt": 1, "exp": a.Now().Unix() + 60},
			}
			heartbeat := func() functiontest.Reply {
				signed, err := jwt.NewWithClaims(parts.method, parts.claims).SignedString(parts.key)
				a.Must(err)
				return a.Call("POST /api/jobs/"+job.JobID+"/heartbeat", signed, obj{})
			}
			heartbeat().Expect(200)
			change(&parts)
			heartbeat().ExpectError(401, "unauthorized", nil)
		})
	}
}

func TestNoOtherCredentialWorksAsALease(t *testing.T) {
	t.Parallel()
	a, job := arenaWithLease(t)
	for _, credential := range []string{"", "a", job.Lease + "x", job.Seats[0].Secret} {
		a.Call("POST /api/jobs/"+job.JobID+"/heartbeat", credential, obj{}).ExpectError(401, "unauthorized", nil)
	}
}

func TestNoOtherCredentialWorksAsAWorkerKey(t *testing.T) {
	t.Parallel()
	a, job := arenaWithLease(t)
	for _, credential := range []string{"", "c", job.Lease} {
		a.Call("GET /api/jobs/next", credential, nil).ExpectError(401, "unauthorized", nil)
	}
}

func TestJobsAreRefusedOverAnInsecureConnection(t *testing.T) {
	t.Parallel()
	a, job := arenaWithLease(t)
	a.CallAs(arena.Client{}, "GET /api/jobs/next", "a", nil).ExpectError(403, "insecure", nil)
	a.CallAs(arena.Client{}, "POST /api/jobs/"+job.JobID+"/heartbeat", job.Lease, obj{}).ExpectError(403, "insecure", nil)
}

func TestALeaseStaysValidAfterANewMasterKeyIsAdded(t *testing.T) {
	t.Parallel()
	a, job := arenaWithLease(t)
	a.Ring = a.Ring.WithNewKey()
	send(a, job, "heartbeat", obj{}).Expect(200)
}

func TestARevokedWorkerLosesItsLeaseAndGetsNoJob(t *testing.T) {
	t.Parallel()
	a, job := arenaWithLease(t)
	a.Must(a.Store.RevokeWorker(t.Context(), "a"))
	send(a, job, "heartbeat", obj{}).ExpectError(409, "lease_lost", nil)
	a.Call("GET /api/jobs/next", "a", nil).ExpectError(401, "unauthorized", nil)
}
