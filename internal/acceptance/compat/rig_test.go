package compat

import (
	"bytes"
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
	"github.com/aicodebattle/acb/internal/operator/local"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall/calltest"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/workflow"
)

// Every release's arena has this outside bot and this worker.
const (
	ownBot, ownURL = "ada", "https://ada.example"
	ownSecret      = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
	workerKey      = "the-key-of-a-worker-that-never-was"
)

var releasedGames = []string{"grid", "cube", "life", "chase"}

// The parts of a release's folder.
const (
	dataFolder, backupFile, clockFile, surfaceFile = "data", "backup.zip", "clock.txt", "surface.txt"
	replayFolder, mapFolder                        = "replays", "maps"
)

func TestMain(m *testing.M) { acbtest.Main(m) }

func eachRelease(t *testing.T, test func(t *testing.T, release string)) {
	t.Parallel()
	releases, _ := filepath.Glob("testdata/release-*")
	if len(releases) == 0 {
		t.Fatal("testdata has no release")
	}
	for _, release := range releases {
		t.Run(filepath.Base(release), func(t *testing.T) { test(t, release) })
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return data
}

func acb(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := acbtest.Run(t.Context(), t, args, &stdout, &stderr); code != 0 {
		t.Fatalf("acb %q exited with %d\n%s%s", args, code, &stdout, &stderr)
	}
	return stdout.String()
}

// stoppedArena is a data folder whose clock, timers and network the test holds.
type stoppedArena struct {
	*arena.Env
	t       *testing.T
	now     time.Time
	own     http.Handler
	handler http.Handler
	started []workflow.Ref
	close   func() error
}

func openArena(t *testing.T, dir string, now time.Time) *stoppedArena {
	env, closeEnv, err := local.Open(t.Context(), dir, slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn})))
	must(t, err)
	t.Cleanup(func() { _ = closeEnv() })
	strategy, _ := house.New("gatherer")
	a := &stoppedArena{Env: env, t: t, now: now, own: botserver.Handler(strategy, ownSecret), close: closeEnv}
	env.Now, env.Workflow, env.Transport = func() time.Time { return a.now }, a, a
	a.handler = local.Handler(env, false)
	return a
}

// reopen gives a copy of a release's data folder, or with "" an empty one, at the time when the release was recorded.
func reopen(t *testing.T, release, folder string) *stoppedArena {
	dir := t.TempDir()
	if folder != "" {
		must(t, os.CopyFS(dir, os.DirFS(filepath.Join(release, folder))))
	}
	now, err := time.Parse(time.RFC3339, strings.TrimSpace(string(read(t, release, clockFile))))
	must(t, err)
	return openArena(t, dir, now)
}

func (a *stoppedArena) Start(_ context.Context, ref workflow.Ref) error {
	a.started = append(a.started, ref)
	return nil
}

// RoundTrip reaches the outside bot, or else the arena itself.
func (a *stoppedArena) RoundTrip(sent *http.Request) (*http.Response, error) {
	if "https://"+sent.URL.Host == ownURL {
		return calltest.Exchange(a.own, sent), nil
	}
	return calltest.Exchange(a.handler, sent), nil
}

// call is the outside bot's owner at the API.
func (a *stoppedArena) call(route string, body map[string]any) (answer map[string]any) {
	a.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	text, _ := json.Marshal(body)
	request := httptest.NewRequestWithContext(a.t.Context(), method, path, bytes.NewReader(text))
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bearer "+ownSecret)
	response, err := a.RoundTrip(request)
	must(a.t, err)
	defer response.Body.Close()
	must(a.t, json.NewDecoder(response.Body).Decode(&answer))
	if response.StatusCode >= 300 {
		a.t.Fatalf("%s gave %d: %v", route, response.StatusCode, answer)
	}
	return answer
}

// matchmake returns the matches that it started.
func (a *stoppedArena) matchmake() []workflow.Ref {
	a.started = nil
	must(a.t, functions.Named("matchmake").Run(a.t.Context(), a.Env))
	return a.started
}

// playOn does what a start of acb serve does for the matches that a stop cut off, and returns those.
func (a *stoppedArena) playOn() (resumed []workflow.Ref) {
	must(a.t, a.SeedHouse(a.t.Context(), arena.InProcess))
	must(a.t, a.Store.Restarted(a.t.Context(), a.now))
	for _, ref := range a.matchmake() {
		if ref.Attempt > 1 {
			resumed = append(resumed, ref)
			functions.Execute(a.t.Context(), a.Env, ref)
		}
	}
	return resumed
}
