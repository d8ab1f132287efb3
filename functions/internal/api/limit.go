package api

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/store"
)

// Aliases returns keyed hashes of the caller's address and a purpose, so that the address itself is never stored.
// There is one for each master key, the newest first. One machine has a whole IPv6 /64, so that counts as one address.
func Aliases(ctx context.Context, env *arena.Env, purpose string) (aliases []string, err error) {
	ring, err := env.Keys.Load(ctx)
	address := arena.ClientOf(ctx).Address.Unmap()
	network, _ := address.Prefix(min(address.BitLen(), 64))
	for _, key := range ring.Derive("client address") {
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(network.String() + " " + purpose))
		aliases = append(aliases, hex.EncodeToString(mac.Sum(nil)[:12]))
	}
	return aliases, err
}

// PerClient is a quota for the caller's address.
func PerClient(ctx context.Context, env *arena.Env, what string, limit int, window time.Duration) (store.Quota, error) {
	aliases, err := Aliases(ctx, env, what)
	if err != nil {
		return store.Quota{}, err
	}
	return store.Quota{Name: what + "/" + aliases[0], Limit: limit, Window: window}, nil
}

// LimitCalls uses one of the calls of a kind that an address may make in a minute.
func LimitCalls(ctx context.Context, env *arena.Env, kind string) error {
	quota, err := PerClient(ctx, env, kind, env.CallsPerMinute, time.Minute)
	if err != nil {
		return err
	}
	return Take(ctx, env, quota, "calls a minute from one address")
}

// Take uses a quota once, or returns TooMany if it is used up.
func Take(ctx context.Context, env *arena.Env, quota store.Quota, unit string) error {
	taken, err := env.Store.Take(ctx, quota, env.Now())
	if err == nil && !taken {
		return TooMany(env, quota, unit)
	}
	return err
}

// TooMany is the 429 for a quota. unit follows its limit, as in "challenges a day".
func TooMany(env *arena.Env, quota store.Quota, unit string) *Error {
	now := env.Now()
	wait := max(quota.Renewal(now).Sub(now).Round(time.Second), time.Second)
	e := Errorf(http.StatusTooManyRequests, "rate_limited", "The limit is %d %s. Try again in %s.", quota.Limit, unit, wait)
	e.RetryAfter = wait
	return e
}
