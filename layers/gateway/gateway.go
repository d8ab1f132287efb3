// Package gateway handles the signed tokens (JWTs) that pass between the cloud functions and the arena's
// Cloudflare Worker. A function sends an SQL token to use the database. The Worker sends a client token with
// each API request that it forwards, to state who made it. functions/edge/token.ts is the Worker's side.
package gateway

import (
	"fmt"
	"net/netip"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	// ClientHeader carries the token in which the Worker states the caller's address.
	ClientHeader = "X-Acb-Client"
	// AnswerHeader tells the Worker that a response comes from the function's code, and not from Lambda itself.
	AnswerHeader = "X-Acb-Answer"

	lifetime = time.Minute
	// skew allows for a wrong clock on an operator's laptop.
	skew = time.Minute
)

// SQLToken returns a short-lived token that lets its holder run SQL batches through the Worker.
func SQLToken(key string, now time.Time) (string, error) {
	claims := jwt.MapClaims{"aud": "sql", "exp": now.Add(lifetime + skew).Unix()}
	return jwt.NewWithClaims(jwt.SigningMethodHS256, claims).SignedString([]byte(key))
}

// ReadClient verifies the token in ClientHeader. It returns the caller's address, and whether
// the caller used HTTPS or loopback.
func ReadClient(token, key string) (address netip.Addr, secure bool, err error) {
	var claims struct {
		jwt.RegisteredClaims
		Secure bool `json:"secure"`
	}
	_, err = jwt.ParseWithClaims(token, &claims, func(*jwt.Token) (any, error) { return []byte(key), nil },
		jwt.WithValidMethods([]string{"HS256"}), jwt.WithAudience("api"), jwt.WithExpirationRequired())
	if err == nil {
		address, err = netip.ParseAddr(claims.Subject)
	}
	if err != nil {
		return netip.Addr{}, false, fmt.Errorf("%s: %w", ClientHeader, err)
	}
	return address.Unmap(), claims.Secure, nil
}
