//go:build cloud

package cloudtest

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/functions/register"
	"github.com/aicodebattle/acb/internal/evolve/release"
	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/store"
)

// smallModule is an evolved bot that release 1 built. It is stored, so the tests that use it need no compiler.
const smallModule = "../compat/testdata/release-1/data/private/modules/b_31af59c8.wasm"

// addStoredBot adds an active evolved bot that hostbot serves. hostbot compiles the module while the bot is verified.
func addStoredBot(t testing.TB, env *arena.Env) *store.Bot {
	ctx := t.Context()
	module, err := os.ReadFile(smallModule)
	must(t, err)
	ring, err := env.Keys.Load(ctx)
	must(t, err)
	secret := keyring.NewSecret()
	bot := &store.Bot{Name: "evo-rust-g1", Owner: "evolution", Game: "grid", Kind: store.Evolved, URL: evolved.Stored, CreatedAt: env.Now()}
	must(t, env.Store.AddBot(ctx, bot, func(id string) string { return ring.Seal(id, secret) }))
	must(t, env.Private.Put(ctx, evolved.ModuleKey(bot.ID), module))

	atHostbot := *bot
	atHostbot.URL, err = env.Address(ctx, bot)
	must(t, err)
	must(t, register.Probe(ctx, env, &atHostbot, secret))
	return activate(t, env.Store, bot.ID, env.Now())
}

func activate(t testing.TB, s *store.Store, botID string, now time.Time) *store.Bot {
	bot, err := s.EditBot(t.Context(), botID, func(e *store.Edit) error {
		e.Activate(now)
		return nil
	})
	must(t, err)
	return bot
}

// hostbot's role cannot read the database's key, so this match also shows that no turn uses the database.
func TestAStoredModulePlaysThroughHostbot(t *testing.T) {
	a := deployIdle(t)
	a.registerCopy(t, "gatherer")
	bot := addStoredBot(t, a.env)
	code, err := a.env.Private.Get(t.Context(), evolved.CodeKey(bot.ID))
	must(t, err)

	a.lambda("hostbot").forceColdStart()
	address, err := a.env.Address(t.Context(), bot)
	must(t, err)
	equal(t, "the status of an unsigned turn", call(t, "POST", address+"/turn", "{}").status, http.StatusUnauthorized)
	played := a.replay(t, a.playMatch(t))
	contains(t, asJSON(played.Players), bot.Name)
	after, err := a.env.Private.Get(t.Context(), evolved.CodeKey(bot.ID))
	must(t, err)
	equal(t, "whether the second process reused the machine code", string(after) == string(code), true)
}

func TestTheEvolverReleasesAModuleToHostbot(t *testing.T) {
	compiler := openBuilder(t, "go")
	a := deploy(t)
	bot := a.releaseHouseBot(t, compiler, "go")
	equal(t, "the bot's URL and status", bot.URL+" "+bot.Status, evolved.Stored+" active")
	_, err := a.env.Private.Get(t.Context(), evolved.CodeKey(bot.ID))
	must(t, err)
}

// openBuilder skips the test unless the jail works and can build these languages.
func openBuilder(t testing.TB, languages ...string) *builder.Builder {
	toolchaintest.RequireJail(t)
	compiler, err := builder.Open(t.Context(), t.TempDir())
	must(t, err)
	toolchaintest.RequireLanguages(t, compiler.Missing(), languages...)
	return compiler
}

// releaseHouseBot builds a language's house bot in the jail and releases it, as the evolver does with a promoted program.
func (a *cloudArena) releaseHouseBot(t testing.TB, compiler *builder.Builder, language string) *store.Bot {
	releaser, err := release.Open(t.Context(), a.env, compiler, release.Options{})
	must(t, err)
	defer releaser.Close()
	kit := bots.Kits()[slices.IndexFunc(bots.Kits(), func(k bots.Kit) bool { return k.Language == language })]
	files, err := kit.Files(kit.House)
	must(t, err)
	name, _, err := releaser.Release(t.Context(), release.Entrant{Language: language, Source: string(files[kit.StrategyFile])})
	if language == "rust" && errors.Is(err, release.ErrNoPublicURL) {
		toolchaintest.Skip(t, toolchaintest.NoRustWasm)
	}
	must(t, err)
	bot, err := a.env.Store.Bot(t.Context(), name)
	must(t, err)
	return bot
}

// BenchmarkHostbot measures the warm-up of a module, with and without its stored machine code, and then a match.
func BenchmarkHostbot(b *testing.B) {
	compiler := openBuilder(b, "go", "rust")
	a := deploy(b, "--house-in-process")
	a.suspendHouseBots(b)
	acb(b, 0, "admin", "restore", "gatherer", "--cloud")
	hostbot := a.lambda("hostbot")
	for _, language := range []string{"go", "rust"} {
		bot := a.releaseHouseBot(b, compiler, language)
		module, err := a.env.Private.Get(b.Context(), evolved.ModuleKey(bot.ID))
		must(b, err)
		code, err := a.env.Private.Get(b.Context(), evolved.CodeKey(bot.ID))
		must(b, err)
		fmt.Printf("%s: a module of %d kB, and %d kB of machine code\n", language, len(module)/1000, len(code)/1000)
		must(b, a.env.Private.Delete(b.Context(), evolved.CodeKey(bot.ID)))
		credentials, err := a.env.Credentials(b.Context(), bot.ID)
		must(b, err)
		address, err := botcall.ParseURL(credentials.URL)
		must(b, err)
		var before time.Duration
		for _, start := range []string{"first", "later"} {
			hostbot.forceColdStart()
			(&botcall.HTTP{Transport: a.env.Transport, URL: address, Secret: credentials.Secret}).WarmUp(b.Context())
			var megabytes int
			before, megabytes = resourceUsage(b, hostbot.pid())
			fmt.Printf("  %s start: %s of CPU, and %d MB\n", start, before, megabytes)
		}
		a.fireTimer(b, "matchmake")
		open, err := a.env.Store.OpenMatches(b.Context())
		must(b, err)
		a.execute(b)
		turns := len(a.replay(b, open[0].ID).Turns)
		cpu, megabytes := resourceUsage(b, hostbot.pid())
		fmt.Printf("  %d turns: %s of CPU each, and %d MB\n", turns, (cpu-before)/time.Duration(turns), megabytes)
		acb(b, 0, "admin", "suspend", bot.ID, "--cloud")
	}
}
