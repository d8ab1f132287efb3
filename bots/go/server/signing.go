package server

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"strings"
)

// devSecret is the secret that acb uses by default. It is public.
const devSecret = "dev"

// DevMode reports whether the environment asks for dev mode.
func DevMode() bool { return os.Getenv("ACB_DEV") == "1" }

// Secrets returns the secrets to accept: $ACB_SECRET, and in dev mode "dev".
func Secrets(dev bool) ([]string, error) {
	var secrets []string
	if secret := strings.TrimSpace(os.Getenv("ACB_SECRET")); secret != "" && secret != devSecret {
		secrets = append(secrets, secret)
	}
	if dev {
		secrets = append(secrets, devSecret)
	}
	if len(secrets) == 0 {
		return nil, errors.New("no secret: set ACB_SECRET, or for local play pass --dev or --stdio")
	}
	return secrets, nil
}

// sign signs the fields and the body's digest, joined by dots. The key is the secret's text.
func sign(secret string, body []byte, fields ...string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	fmt.Fprintf(mac, "%s.%x", strings.Join(fields, "."), sha256.Sum256(body))
	return hex.EncodeToString(mac.Sum(nil))
}
