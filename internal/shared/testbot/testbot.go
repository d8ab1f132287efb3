// Package testbot runs a Python bot for tests. The bot shares no code with the arena, so it checks the
// protocol independently. A test can ask it for mistakes by name, such as hex_key or turn_zero:
// testdata/bot.py has them all.
package testbot

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
)

// Secret is the secret of the bot that Serve starts. Like a secret on the ladder, it is hex.
const Secret = "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff"

func script() string {
	_, source, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(source), "testdata", "bot.py")
}

// RequirePython skips the test if Python is not installed. In CI it fails the test instead.
func RequirePython(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("python3"); err != nil {
		toolchaintest.Skip(t, "this test needs python3: install Python 3")
	}
}

// Serve starts the bot, and returns its URL. Add /MISTAKE+MISTAKE to that for a bot with those mistakes.
func Serve(t *testing.T) string {
	t.Helper()
	RequirePython(t)
	cmd := exec.CommandContext(t.Context(), "python3", script(), "serve", Secret)
	cmd.Stderr = os.Stderr
	output, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	url, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal("the Python bot did not start: ", err)
	}
	return strings.TrimSpace(url)
}

// Exec returns the BOT argument that runs the bot over standard input and output. Join several mistakes with +.
func Exec(t *testing.T, mistakes string) string {
	t.Helper()
	RequirePython(t)
	return "exec:python3 '" + script() + "' lines '" + mistakes + "'"
}
