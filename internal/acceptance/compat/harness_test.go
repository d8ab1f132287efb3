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
	"github.com/aicodebattle/acb/site"
)

// Every release's arena has this user's bot and this worker. Their credentials are only test data.
const (
	userBotName = "ada"
	userBotURL  = "https://ada.example"
	userSecret  = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
	workerKey   = "the-key-of-a-worker-that-never-was"
)

var releasedGames = []string{"grid", "cube", "life", "chase"}

// The parts of a release's folder.
const (
	dataFolder   = "data"
	backupFile   = "backup.zip"
	clockFile    = "clock.txt"
	surfaceFile  = "surface.txt"
	replayFolder = "replays"
	mapFolder    = "maps"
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

// skipIfShort is for the tests that play full matches, build acb or compile the whole module.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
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

// manualArena is an arena in a data folder. Nothing runs by itself: the test controls its clock, timers and network.
type manualArena struct {
	*arena.Env
	t       *testing.T
	now     time.Time
	userBot http.Handler
	handler http.Handler
	started []workflow.Ref
	close   func() error
}

func openArena(t *testing.T, dir string, now time.Time) *manualArena {
	env, closeEnv, err := local.Open(t.Context(), dir, slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn})))
	must(t, err)
	t.Cleanup(func() { _ = closeEnv() })
	strategy, _ := house.New("gatherer")
	a := &manualArena{Env: env, t: t, now: now, userBot: botserver.Handler(strategy, userSecret), close: closeEnv}
	env.Now = func() time.Time { return a.now }
	env.Workflow = a
	env.Transport = a
	a.handler = local.Handler(env, false, site.Handler())
	return a
}

// reopen opens a copy of a release's data folder, or an empty folder if folder is "". Its clock shows the time of the recording.
func reopen(t *testing.T, release, folder string) *manualArena {
	dir := t.TempDir()
	if folder != "" {
		must(t, os.CopyFS(dir, os.DirFS(filepath.Join(release, folder))))
	}
	now, err := time.Parse(time.RFC3339, strings.TrimSpace(string(read(t, release, clockFile))))
	must(t, err)
	return openArena(t, dir, now)
}

func (a *manualArena) Start(_ context.Context, ref workflow.Ref) error {
	a.started = append(a.started, ref)
	return nil
}

// RoundTrip sends a request to the user's bot if it has that bot's address, and otherwise to the arena.
func (a *manualArena) RoundTrip(sent *http.Request) (*http.Response, error) {
	if "https://"+sent.URL.Host == userBotURL {
		return calltest.Exchange(a.userBot, sent), nil
	}
	return calltest.Exchange(a.handler, sent), nil
}

// call calls the API as the owner of the user's bot.
func (a *manualArena) call(route string, body map[string]any) (answer map[string]any) {
	a.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	text, _ := json.Marshal(body)
	request := httptest.NewRequestWithContext(a.t.Context(), method, path, bytes.NewReader(text))
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bearer "+userSecret)
	response, err := a.RoundTrip(request)
	must(a.t, err)
	defer response.Body.Close()
	must(a.t, json.NewDecoder(response.Body).Decode(&answer))
	if response.StatusCode >= 300 {
		a.t.Fatalf("%s returned %d: %v", route, response.StatusCode, answer)
	}
	return answer
}

// matchmake returns the matches that it started.
func (a *manualArena) matchmake() []workflow.Ref {
	a.started = nil
	must(a.t, functions.Named("matchmake").Run(a.t.Context(), a.Env))
	return a.started
}

// resumeMatches finishes the matches that were interrupted, as acb serve does when it starts, and returns them.
func (a *manualArena) resumeMatches() (resumed []workflow.Ref) {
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
