package signing

import (
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"
)

func TestPublishedVectors(t *testing.T) {
	const request = "c7acaf0ccacab024a7eb1f6f2d46312d635f2a2c568c9d58e9eeb5669dbd769c"
	const reply = "e1c6f9a2321fe879cf32271d34aa9e3839ea1d90611d50e8ec61bf2ae39ffe52"
	if got := Request("test-secret", "m_0a1b2c3d", "0", "1800000000", []byte(`{"turn":0}`)); got != request {
		t.Errorf("request: %s", got)
	}
	if got := Reply("test-secret", "m_0a1b2c3d", "0", []byte(`{"moves":[]}`)); got != reply {
		t.Errorf("reply: %s", got)
	}
	if !Equal(strings.ToUpper(reply), reply) || Equal("", reply) || Equal(request, reply) {
		t.Error("Equal must take upper case, and nothing else")
	}
}

func TestNoSignatureDependsOnTheOneBefore(t *testing.T) {
	for _, secret := range []string{"", "a", "a", "b", "a", "", "", strings.Repeat("long", 40)} {
		mac := hmac.New(sha256.New, []byte(secret))
		fmt.Fprintf(mac, "m.1.%x", sha256.Sum256([]byte("body")))
		if got, want := Reply(secret, "m", "1", []byte("body")), fmt.Sprintf("%x", mac.Sum(nil)); got != want {
			t.Errorf("secret %q: got %s, want %s", secret, got, want)
		}
	}
}
