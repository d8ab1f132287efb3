package cli

import (
	"strings"
	"testing"
)

func TestPlayOpensWithTheCommandThatCouldNotStart(t *testing.T) {
	if printed := acb(t, 0, "play exec:./nope hunter --turns 20").stdout; !strings.HasPrefix(printed, `The command "./nope" could not start`) {
		t.Error(printed)
	}
}

func TestStatusWithAnotherBotsSecret(t *testing.T) {
	secret := strings.Repeat("ab", 32)
	t.Setenv("ACB_ARENA", acbInBackground(t, "serve", "--addr", "127.0.0.1:0", "--data", t.TempDir(), "--capacity", "0"))
	t.Setenv("ACB_SECRET", secret)
	printed := acb(t, 0, "status hunter")
	mentions(t, printed.stdout, "hunter", "is active")
	mentions(t, printed.stderr, "wrong secret")
	if name := decode[map[string]any](t, acb(t, 0, "status hunter --json").stdout)["name"]; name != "hunter" {
		t.Errorf("the JSON has the name %v", name)
	}
	mentions(t, acb(t, 1, "status hunter --secret", secret).stderr, "The secret is wrong")
}
