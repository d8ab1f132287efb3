// Package toolchaintest skips a test that needs bubblewrap or a compiler that this machine does not have.
// The message starts with "SKIPPED:", which scripts/test looks for, and says what to install.
// If CI=true, the test fails instead.
package toolchaintest

import (
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
)

// NoRustWasm is the reason to give Skip when no Rust compiler can build a WebAssembly module.
const NoRustWasm = "this test needs Rust with a WebAssembly target: run rustup target add wasm32-wasip1"

// Skip skips the test, or fails it in CI. The reason must name what to install.
func Skip(t testing.TB, reason string) {
	t.Helper()
	reason = strings.Join(strings.Fields(reason), " ") // scripts/test reads only one line.
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip("SKIPPED: " + reason)
}

// tryBubblewrap does not use package jail, so that a bug there fails the tests and does not skip them.
var tryBubblewrap = sync.OnceValue(func() error {
	return exec.Command("bwrap", "--unshare-all", "--ro-bind", "/", "/", "true").Run()
})

// RequireJail skips the test if bubblewrap does not work on this machine.
func RequireJail(t testing.TB) {
	t.Helper()
	if tryBubblewrap() != nil {
		Skip(t, "this test needs a jail: install bubblewrap, on a Linux kernel that allows user namespaces")
	}
}

// RequireLanguages skips the test if one of the languages is a key of missing, the result of Builder.Missing.
func RequireLanguages(t testing.TB, missing map[string]string, languages ...string) {
	t.Helper()
	for _, language := range languages {
		if reason, found := missing[language]; found {
			Skip(t, "this test builds "+language+" in the jail: "+reason)
		}
	}
}
