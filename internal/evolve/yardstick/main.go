// Command yardstick plays an arena's best bred program against its ancestor and the house, on maps that breeding never saw.
package main

import (
	"context"
	"flag"
	"fmt"
	"log/slog"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/internal/evolve"
	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/evolve/trial"
	"github.com/aicodebattle/acb/internal/operator/local"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/strength"
)

var (
	data         = flag.String("data", "acb-data", "the arena's folder")
	islandName   = flag.String("island", "", "take the best of this island alone")
	ancestorMaps = flag.Int("maps", 200, "maps against the ancestor, each played from both seats")
	houseMaps    = flag.Int("house-maps", 25, "maps against each house bot")
)

// firstSeed is above all seeds of the evolver's own maps.
const firstSeed = 1 << 41

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "yardstick:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	if !local.Exists(*data) {
		return fmt.Errorf("there is no arena in %s: name its folder with -data", *data)
	}
	env, closeEnv, err := local.Open(ctx, *data, slog.Default())
	if err != nil {
		return err
	}
	defer func() { _ = closeEnv() }()
	f, err := builder.Open(ctx, filepath.Join(*data, "evolve"))
	if err != nil {
		return err
	}
	best, err := evolve.Best(ctx, env.Store, f, *islandName)
	if err != nil {
		return err
	}
	table := duel.NewTable(runtime.GOMAXPROCS(0))
	defer table.Close()
	fmt.Printf("%s, by %s, rated %.0f on the %s island\n\n| Against | Games | Score | 95%% interval |\n|---|---|---|---|\n", best.Name, best.Model, best.Elo, best.Island)
	best.Ancestor.Name += ", its ancestor"
	err = measure(ctx, table, best.Player, best.Ancestor, *ancestorMaps)
	for _, name := range house.Names() {
		if err == nil {
			err = measure(ctx, table, best.Player, duel.InProcess(name), *houseMaps)
		}
	}
	return err
}

// measure plays every game to its end, a few maps at a time, as each keeps its replay.
func measure(ctx context.Context, table *duel.Table, bot, opponent duel.Player, maps int) error {
	const atOnce = 25
	var score strength.Pairs
	for first := 0; first < maps; first += atOnce {
		var fixtures []duel.Fixture
		for i := first; i < min(first+atOnce, maps); i++ {
			fixtures = append(fixtures, duel.Fixture{A: bot, B: opponent, Seed: firstSeed + uint64(i), Turns: duel.Whole})
		}
		pairs, err := table.Play(ctx, fixtures)
		if err != nil {
			return err
		}
		for _, pair := range pairs {
			score[pair.HalfPoints()]++
		}
	}
	if maps > 0 {
		percent, lead := func(elo float64) float64 { return 100 / (1 + math.Pow(10, -elo/400)) }, score.Elo()
		share := 50 * trial.Points(score) / float64(maps)
		fmt.Printf("| %s | %d | %.1f%% | %.0f–%.0f%% |\n", opponent.Name, 2*maps, share, min(percent(lead.Low), share), max(percent(lead.High), share))
	}
	return nil
}
