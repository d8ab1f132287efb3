// Package acbtest runs the real acb command for tests outside cmd/, which may not import it.
// A test package calls Main from its TestMain. The command is built once, when a test first needs it.
package acbtest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

// folder holds the binary while Main runs.
var folder string

// Tests may change their environment, so the build uses the one that the process started with.
var startEnvironment = os.Environ()

// Main runs a package's tests, and then deletes the binary.
func Main(m *testing.M) {
	var err error
	folder, err = os.MkdirTemp("", "acbtest")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	m.Run()
}

// goCommand is found at the start too, as a test may change its PATH.
var goCommand, goMissing = exec.LookPath("go")

var build = sync.OnceValues(func() (string, error) {
	if folder == "" {
		return "", errors.New("call acbtest.Main from this package's TestMain")
	}
	if goMissing != nil {
		return "", goMissing
	}
	path := filepath.Join(folder, "acb")
	cmd := exec.Command(goCommand, "build", "-ldflags=-w", "-o", path, "github.com/aicodebattle/acb/cmd/acb")
	cmd.Env = append(startEnvironment, "CGO_ENABLED=0")
	output, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("building acb: %w\n%s", err, output)
	}
	return path, nil
})

// Binary returns the path of acb.
func Binary(t testing.TB) string {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Run runs acb to its end, and returns its exit code. When ctx ends, acb gets the signal of Ctrl+C.
// If acb cannot start, the test fails and the code is -1. Any goroutine may call Run.
func Run(ctx context.Context, t testing.TB, args []string, stdout, stderr io.Writer) int {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Error(err)
		return -1
	}
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Stdout = stdout
	cmd.Stderr = stderr
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = time.Minute
	err = cmd.Run()
	if cmd.ProcessState == nil {
		t.Errorf("acb %q could not start: %v", args, err)
		return -1
	}
	return cmd.ProcessState.ExitCode()
}
