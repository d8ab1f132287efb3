//go:build cloud

package cloudtest

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/evolve/release"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/store"
)

// releaseHouseBot builds a language's house bot in the jail and releases it, as an evolver does before it stops.
func (r *rig) releaseHouseBot(t testing.TB, language string) *store.Bot {
	f, err := builder.Open(t.Context(), t.TempDir())
	must(t, err)
	releaser, err := release.Open(t.Context(), r.env, f, release.Options{})
	must(t, err)
	defer releaser.Close()
	kit := bots.Kits()[slices.IndexFunc(bots.Kits(), func(k bots.Kit) bool { return k.Language == language })]
	files, err := kit.Files(kit.House)
	must(t, err)
	name, _, err := releaser.Release(t.Context(), release.Entrant{Language: language, Source: string(files[kit.StrategyFile])})
	must(t, err)
	bot, err := r.env.Store.Bot(t.Context(), name)
	must(t, err)
	return bot
}

// cool has the next call start a new sandbox.
func (l *lambda) cool() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stop != nil {
		l.end()
	}
}

// hostbot's role has no key to the database, so the match also shows that no turn goes there.
func (s *story) aStoredModulePlays(t *testing.T) {
	acb(t, 0, "admin", "suspend", "swarm", "--cloud")
	bot := s.releaseHouseBot(t, "rust")
	equal(t, "the bot", bot.URL+" "+bot.Status, evolved.Stored+" active")
	code, err := s.env.Private.Get(t.Context(), evolved.CodeKey(bot.ID))
	must(t, err)

	s.lambda("hostbot").cool()
	address, err := s.env.Address(t.Context(), bot)
	must(t, err)
	equal(t, "an unsigned turn", call(t, "POST", address+"/turn", "{}").status, http.StatusUnauthorized)
	id := s.start(t).ID
	settled(t, s.execute(t), "play finished?")
	played := s.replay(t, id)
	contains(t, asJSON(played.Players), bot.Name)
	after, err := s.env.Private.Get(t.Context(), evolved.CodeKey(bot.ID))
	must(t, err)
	equal(t, "the machine code being the first sandbox's", string(after) == string(code), true)
}

// BenchmarkHostbot has the Lambda warm a module up, with and without its machine code, and play a match with it.
func BenchmarkHostbot(b *testing.B) {
	r := deploy(b, "--house-in-process")
	r.setHouse(b, "suspend")
	acb(b, 0, "admin", "restore", "gatherer", "--cloud")
	hostbot := r.lambda("hostbot")
	for _, language := range []string{"go", "rust"} {
		bot := r.releaseHouseBot(b, language)
		module, err := r.env.Private.Get(b.Context(), evolved.ModuleKey(bot.ID))
		must(b, err)
		code, err := r.env.Private.Get(b.Context(), evolved.CodeKey(bot.ID))
		must(b, err)
		fmt.Printf("%s: a module of %d kB, and %d kB of machine code\n", language, len(module)/1000, len(code)/1000)
		must(b, r.env.Private.Delete(b.Context(), evolved.CodeKey(bot.ID)))
		credentials, err := r.env.Credentials(b.Context(), bot.ID)
		must(b, err)
		address, err := botcall.ParseURL(credentials.URL)
		must(b, err)
		var before time.Duration
		for _, start := range []string{"first", "later"} {
			hostbot.cool()
			(&botcall.HTTP{Transport: r.env.Transport, URL: address, Secret: credentials.Secret}).WarmUp(b.Context())
			var megabytes int
			before, megabytes = used(b, hostbot.pid())
			fmt.Printf("  %s start: %s of CPU, and %d MB\n", start, before, megabytes)
		}
		r.tick(b, "matchmake")
		open, err := r.env.Store.OpenMatches(b.Context())
		must(b, err)
		r.execute(b)
		turns := len(r.replay(b, open[0].ID).Turns)
		cpu, megabytes := used(b, hostbot.pid())
		fmt.Printf("  %d turns: %s of CPU each, and %d MB\n", turns, (cpu-before)/time.Duration(turns), megabytes)
		acb(b, 0, "admin", "suspend", bot.ID, "--cloud")
	}
}
