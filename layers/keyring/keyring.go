// Package keyring encrypts bots' secrets with a master key, which is kept outside the database.
// A Ring holds the current master key and earlier ones, so that secrets can still be read while
// the key is being rotated. To seal a secret is to encrypt it, and to open it is to decrypt it.
package keyring

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"strings"
)

const keyBytes = 32

// ErrWrongKey means that no key in the ring can decrypt a secret.
var ErrWrongKey = errors.New("the master key cannot decrypt this secret")

// Source is the storage for a Ring.
type Source interface {
	Load(ctx context.Context) (Ring, error)
	Save(ctx context.Context, ring Ring) error
}

// Ring is a list of master keys, the newest first. The newest key encrypts. Older keys are
// kept to decrypt the secrets that were encrypted with them.
type Ring struct{ keys [][]byte }

// NewSecret returns 256 random bits in hex.
func NewSecret() string { return hex.EncodeToString(newKey()) }

func newKey() []byte {
	key := make([]byte, keyBytes)
	rand.Read(key)
	return key
}

// Parse reads a ring in the format that Text writes.
func Parse(text string) (Ring, error) {
	var ring Ring
	for field := range strings.FieldsSeq(strings.TrimPrefix(text, "\uFEFF")) {
		key, err := hex.DecodeString(field)
		if err != nil || len(key) != keyBytes {
			return Ring{}, errors.New("a master key is 64 hex digits on a line")
		}
		ring.keys = append(ring.keys, key)
	}
	if len(ring.keys) == 0 {
		return Ring{}, errors.New("it holds no master key")
	}
	return ring, nil
}

// Text returns the keys in hex, one per line, the newest first.
func (r Ring) Text() string {
	var text strings.Builder
	for _, key := range r.keys {
		text.WriteString(hex.EncodeToString(key) + "\n")
	}
	return text.String()
}

// WithNewKey returns the ring with a new random master key in front. Call it on the zero Ring to create a ring.
func (r Ring) WithNewKey() Ring { return Ring{append([][]byte{newKey()}, r.keys...)} }

// Newest returns a ring with only the n newest keys.
func (r Ring) Newest(n int) Ring { return Ring{r.keys[:min(n, len(r.keys))]} }

// Seal encrypts a secret with the newest key, using AES-256-GCM. The result can be decrypted
// only with the same owner, so it cannot be copied to another bot's row.
func (r Ring) Seal(owner, secret string) string {
	return base64.StdEncoding.EncodeToString(newAEAD(r.keys[0]).Seal(nil, nil, []byte(secret), []byte(owner)))
}

// Open decrypts what Seal returned. It returns ErrWrongKey if no key fits, if the owner
// differs, or if the text is damaged.
func (r Ring) Open(owner, sealed string) (string, error) {
	ciphertext, _ := base64.StdEncoding.DecodeString(sealed) // Damaged text fails to decrypt below.
	for _, key := range r.keys {
		if secret, err := newAEAD(key).Open(nil, nil, ciphertext, []byte(owner)); err == nil {
			return string(secret), nil
		}
	}
	return "", ErrWrongKey
}

// Derive returns one key for the given purpose from each key in the ring, the newest first.
func (r Ring) Derive(purpose string) [][]byte {
	var derived [][]byte
	for _, key := range r.keys {
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(purpose))
		derived = append(derived, mac.Sum(nil))
	}
	return derived
}

func newAEAD(key []byte) cipher.AEAD {
	// Neither call can fail for a key of length keyBytes.
	block, _ := aes.NewCipher(key)
	aead, _ := cipher.NewGCMWithRandomNonce(block)
	return aead
}
