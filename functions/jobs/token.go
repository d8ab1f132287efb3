package jobs

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/aicodebattle/acb/functions/internal/api"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	audience = "acb-job"
	// Each heartbeat renews the lease. A lease normally ends because a later attempt starts, before it expires.
	leaseLifetime = time.Hour
)

// claims are for one job, as the subject, and one attempt.
type claims struct {
	Attempt int `json:"attempt"`
	jwt.RegisteredClaims
}

func signLease(ctx context.Context, env *arena.Env, m *store.OpenMatch) (string, error) {
	ring, err := env.Keys.Load(ctx)
	if err != nil {
		return "", err
	}
	return jwt.NewWithClaims(jwt.SigningMethodHS256, claims{m.Attempt, jwt.RegisteredClaims{
		Subject: m.ID, Audience: jwt.ClaimStrings{audience}, ExpiresAt: jwt.NewNumericDate(env.Now().Add(leaseLifetime)),
	}}).SignedString(ring.Derive(audience)[0])
}

// leasedMatch returns the match that the request's lease still holds.
func leasedMatch(env *arena.Env, r *http.Request) (*store.OpenMatch, error) {
	ring, err := env.Keys.Load(r.Context())
	if err != nil {
		return nil, err
	}
	var keys jwt.VerificationKeySet
	for _, key := range ring.Derive(audience) {
		keys.Keys = append(keys.Keys, key)
	}
	var lease claims
	_, err = jwt.ParseWithClaims(api.Bearer(r), &lease, func(*jwt.Token) (any, error) { return keys, nil },
		jwt.WithValidMethods([]string{"HS256"}), jwt.WithExpirationRequired(), jwt.WithTimeFunc(env.Now),
		jwt.WithAudience(audience), jwt.WithSubject(r.PathValue("match_id")))
	if err != nil {
		return nil, api.Errorf(http.StatusUnauthorized, "unauthorized", "Send this job's lease, unexpired, as Authorization: Bearer. Without one, ask for the next job.")
	}
	if err := requireSecure(r); err != nil {
		return nil, err
	}
	m, err := env.Store.OpenMatch(r.Context(), lease.Subject)
	if errors.Is(err, store.ErrNotFound) || err == nil && !m.HeldBy(lease.Attempt) {
		return nil, leaseLost()
	}
	return m, err
}

func leaseLost() error {
	return api.Errorf(http.StatusConflict, "lease_lost", "The match is finished, or has been reassigned. Drop it and ask for the next job.")
}

func requireSecure(r *http.Request) error {
	if !arena.ClientOf(r.Context()).Secure {
		return api.Errorf(http.StatusForbidden, "insecure", "Jobs hold bots' secrets. Reach the arena over HTTPS or loopback.")
	}
	return nil
}
