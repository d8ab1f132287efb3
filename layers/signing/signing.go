// Package signing makes and checks the signatures of the bot protocol (docs/authors/protocol.md).
package signing

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"strconv"
	"strings"
	"sync"
	"time"
)

// The headers of a turn, in the letter case in which they are sent.
const (
	HeaderMatchID   = "X-ACB-Match-Id"
	HeaderTurn      = "X-ACB-Turn"
	HeaderTimestamp = "X-ACB-Timestamp"
	HeaderBotID     = "X-ACB-Bot-Id"
	HeaderSignature = "X-ACB-Signature"
)

// HeaderToken is where an unsigned bot shows its Token.
const HeaderToken = "X-ACB-Token"

// Token is what an unsigned bot shows to prove whose it is. Anyone may see it: it does not give the secret away.
func Token(secret string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte("ownership"))
	return hex.EncodeToString(mac.Sum(nil))
}

// HeaderWarmUp tells the arena's call to /health before a match from any other. It holds a WarmUp.
const HeaderWarmUp = "X-ACB-Warm-Up"

// WarmUp is a timestamp, a dot and a signature.
func WarmUp(secret string, now time.Time) string {
	timestamp := strconv.FormatInt(now.Unix(), 10)
	return timestamp + "." + sign(secret, nil, "warm-up", timestamp)
}

// IsWarmUp checks what WarmUp made.
func IsWarmUp(received, secret string, now time.Time) bool {
	timestamp, _, _ := strings.Cut(received, ".")
	seconds, err := strconv.ParseInt(timestamp, 10, 64)
	sent := time.Unix(seconds, 0)
	return err == nil && now.Sub(sent).Abs() <= MaxSkew && Equal(received, WarmUp(secret, sent))
}

// MaxSkew is how far a request's timestamp may be from the bot's clock.
const MaxSkew = 30 * time.Second

// DevSecret signs local play when no other secret is given.
const DevSecret = "dev"

// Request signs a request. The fields are the text of their headers.
func Request(secret, matchID, turn, timestamp string, body []byte) string {
	return sign(secret, body, matchID, turn, timestamp)
}

// Reply signs a reply, whose body is taken before any gzip.
func Reply(secret, matchID, turn string, body []byte) string {
	return sign(secret, body, matchID, turn)
}

// signer is kept between calls, since keying an HMAC takes longer than signing with it.
type signer struct {
	secret    string
	mac       hash.Hash
	text, sum []byte
}

var signers = sync.Pool{New: func() any { return new(signer) }}

func sign(secret string, body []byte, fields ...string) string {
	s := signers.Get().(*signer)
	defer signers.Put(s)
	if s.mac == nil || s.secret != secret {
		s.secret, s.mac = secret, hmac.New(sha256.New, []byte(secret))
	} else {
		s.mac.Reset()
	}
	text := s.text[:0]
	for _, field := range fields {
		text = append(append(text, field...), '.')
	}
	digest := sha256.Sum256(body)
	s.text = hex.AppendEncode(text, digest[:])
	s.mac.Write(s.text)
	s.sum = s.mac.Sum(s.sum[:0])
	s.text = hex.AppendEncode(s.text[:0], s.sum)
	return string(s.text)
}

// Equal compares a received signature, in either letter case, with ours in constant time.
func Equal(received, ours string) bool {
	return hmac.Equal([]byte(strings.ToLower(received)), []byte(ours))
}
