package release_test

import (
	"bufio"
	"context"
	"io"
	"log/slog"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
	"github.com/aicodebattle/acb/internal/evolve/release"
	"github.com/aicodebattle/acb/internal/operator/local"
	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

// harness is a data folder and a real jail.
type harness struct {
	*testing.T
	*arena.Env
	data    string
	builder *builder.Builder
}

var workDir string

func TestMain(m *testing.M) {
	var err error
	workDir, err = os.MkdirTemp("", "acb-release")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(workDir)
	acbtest.Main(m)
}

var openBuilder = sync.OnceValues(func() (*builder.Builder, error) { return builder.Open(context.Background(), workDir) })

// newArena skips the test unless Python can be built in the jail.
func newArena(t *testing.T) *harness {
	t.Helper()
	toolchaintest.RequireJail(t)
	b, err := openBuilder()
	must(t, err)
	toolchaintest.RequireLanguages(t, b.Missing(), "python")
	a := &harness{T: t, data: t.TempDir(), builder: b}
	env, closeEnv, err := local.Open(t.Context(), a.data, slog.New(slog.NewTextHandler(t.Output(), nil)))
	must(t, err)
	t.Cleanup(func() { must(t, closeEnv()) })
	a.Env = env
	return a
}

func cloudHostbot(context.Context) (string, error) { return "https://hostbot.invalid", nil }

// source returns the strategy file of the language's house bot.
func source(t *testing.T, language string) string {
	kit := bots.Kits()[slices.IndexFunc(bots.Kits(), func(k bots.Kit) bool { return k.Language == language })]
	files, err := kit.Files(kit.House)
	must(t, err)
	return string(files[kit.StrategyFile])
}

func (a *harness) open() *release.Releaser {
	var o release.Options
	o.Source = func(context.Context, string, string) (string, string, error) {
		return "python", source(a.T, "python"), nil
	}
	releaser, err := release.Open(a.Context(), a.Env, a.builder, o)
	must(a.T, err)
	a.Cleanup(releaser.Close)
	return releaser
}

func (a *harness) release(releaser *release.Releaser, language string, generation int) *store.Bot {
	a.Helper()
	name, id, err := releaser.Release(a.Context(), release.Entrant{Language: language, Source: source(a.T, language), Generation: generation})
	must(a.T, err)
	bot, err := a.Store.Bot(a.Context(), name)
	must(a.T, err)
	equal(a.T, bot.ID+" "+bot.Kind, id+" evolved")
	return bot
}

func (a *harness) add(name string, change func(*store.Edit)) *store.Bot {
	ring, err := a.Keys.Load(a.Context())
	must(a.T, err)
	bot := &store.Bot{Name: name, Game: "grid", Kind: store.Evolved, URL: evolved.Stored}
	must(a.T, a.Store.AddBot(a.Context(), bot, func(id string) string { return ring.Seal(id, "secret") }))
	_, err = a.Store.EditBot(a.Context(), name, func(b *store.Edit) error {
		change(b)
		return nil
	})
	must(a.T, err)
	return bot
}

func (a *harness) statuses(bots ...*store.Bot) string {
	var all []string
	for _, bot := range bots {
		now, err := a.Store.Bot(a.Context(), bot.ID)
		must(a.T, err)
		all = append(all, now.Status)
	}
	return strings.Join(all, " ")
}

func (a *harness) acb(args ...string) {
	a.Helper()
	equal(a.T, acbtest.Run(a.Context(), a.T, args, io.Discard, a.Output()), 0)
}

// playUnder runs acb serve on a new port, without house bots, until it has rated one more match.
func (a *harness) playUnder(flags string, withWorker bool) {
	a.Setenv("ACB_WORKER_KEY", "a key for the test's worker")
	a.Setenv("ACB_ALERT_WEBHOOK", "")
	a.Setenv("ACB_MODEL", "")
	must(a.T, a.SeedHouse(a.Context(), arena.InProcess))
	for _, house := range a.House {
		a.acb("admin", "suspend", house.Name, "--data", a.data)
	}
	before := len(a.matches())
	ctx, stop := context.WithCancel(a.Context())
	var running sync.WaitGroup
	defer running.Wait()
	defer stop()
	output, input := io.Pipe()
	running.Go(func() {
		defer input.Close()
		acbtest.Run(ctx, a.T, append(strings.Fields(flags), "serve", "--addr", "127.0.0.1:0", "--data", a.data), input, a.Output())
	})
	greeting, err := bufio.NewReader(output).ReadString('\n')
	must(a.T, err)
	if withWorker {
		address := strings.TrimSpace(strings.TrimPrefix(greeting, "The arena is at"))
		running.Go(func() { acbtest.Run(ctx, a.T, []string{"worker", "--arena", address}, io.Discard, a.Output()) })
	}
	for deadline := time.Now().Add(5 * time.Minute); len(a.matches()) == before; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			a.Fatal("no match was played")
		}
	}
	match := a.matches()[0]
	equal(a.T, match.Unrated, "")
	for _, seat := range match.Seats {
		// On a busy machine a turn may time out.
		delete(seat.Failures, "timeout")
		if seat.Crashed || seat.Answered == 0 || len(seat.Failures) > 0 {
			a.Errorf("%s played badly: %+v", seat.Name, seat)
		}
	}
}

func (a *harness) matches() []*standing.Match {
	matches, err := a.Store.LatestMatches(a.Context(), 100)
	must(a.T, err)
	return matches
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
