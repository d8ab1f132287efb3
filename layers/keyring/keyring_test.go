package keyring

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestASecretDecryptsOnlyWithItsOwnerAndKey(t *testing.T) {
	old, secret := Ring{}.WithNewKey(), NewSecret()
	sealed, rotated := old.Seal("b_1", secret), old.WithNewKey()
	if got, err := rotated.Open("b_1", sealed); got != secret || err != nil || len(secret) != 64 || sealed == old.Seal("b_1", secret) {
		t.Fatalf("%q came back as %q (%v)", secret, got, err)
	}
	for name, open := range map[string]func() (string, error){
		"another bot":   func() (string, error) { return old.Open("b_2", sealed) },
		"a dropped key": func() (string, error) { return rotated.Newest(1).Open("b_1", sealed) },
		"an older key":  func() (string, error) { return old.Open("b_1", rotated.Seal("b_1", secret)) },
		"damage":        func() (string, error) { return old.Open("b_1", sealed[:8]+"!") },
	} {
		if _, err := open(); !errors.Is(err, ErrWrongKey) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAKeyFileSurvivesAnEditor(t *testing.T) {
	ring, path := Ring{}.WithNewKey().WithNewKey(), filepath.Join(t.TempDir(), "master.key")
	if err := os.WriteFile(path, []byte("\uFEFF"+strings.ReplaceAll(strings.ToUpper(ring.Text()), "\n", " \r\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, err := File(path).Load(t.Context()); err != nil || got.Text() != ring.Text() {
		t.Errorf("got %q, %v", got.Text(), err)
	}
	for _, text := range []string{"", "abcd", ring.Text() + "x"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted as a key", text)
		}
	}
}
