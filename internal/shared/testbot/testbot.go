// Package testbot runs, for tests, a bot in Python that shares no code with the arena and makes slips on demand.
package testbot

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Secret is the served bot's. Like the ladder's, it is hex.
const Secret = "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff"

func script() string {
	_, source, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(source), "testdata", "bot.py")
}

// Serve starts the bot, and returns its URL. Add /SLIP+SLIP to that for a bot with those slips.
func Serve(t *testing.T) string {
	t.Helper()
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

// Exec is the BOT argument for the bot over standard input and output, with slips joined by +.
func Exec(slips string) string { return "exec:python3 '" + script() + "' lines '" + slips + "'" }
