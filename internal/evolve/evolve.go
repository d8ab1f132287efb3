// Package evolve breeds bots, and puts those that earn it on the ladder (docs/operators/evolution.md).
package evolve

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/evolve/release"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/model"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

// Options are the operator's.
type Options struct {
	// WorkDir holds what can be built again.
	WorkDir string
	// Cycles is unlimited when 0.
	Cycles int
	// Seed, if nil, is the last run's, or else a random one.
	Seed *uint64
	// Fast and Strong are both nil for mutate. They spend from one sum.
	Fast, Strong *model.Config
	// Jobs is the number of games or builds at once.
	Jobs, MaxBytes, MigrateEvery int
	// Addr and PublicURL are those of the host for bots that are not WebAssembly.
	Addr, PublicURL string
}

// Report is what a run did, in the generations that it finished.
type Report struct {
	published.Yield
	Cycles int `json:"cycles"`
	// StandIns counts the candidates that came from mutate because a model gave none.
	StandIns int `json:"stand_ins"`
	// Islands has each one's count of programs. It and the rest count earlier runs too.
	Islands    map[string]int `json:"islands"`
	Generation int            `json:"generation"`
	Seed       uint64         `json:"seed"`
	// Skipped has the languages that this machine cannot build, each with why.
	Skipped map[string]string `json:"skipped"`
}

type evolver struct {
	*arena.Env
	Options
	*population
	report   Report
	lease    *store.Evolver
	builder  *builder.Builder
	table    *duel.Table
	releaser *release.Releaser
	// refusals counts the failed releases of each program.
	refusals map[string]int
	// asking is shared by calls to a model, and held alone by one that must know what is really left of the cap.
	asking sync.RWMutex
	// files has the keys that are published, once they have been listed.
	files map[string]bool
}

// Run breeds until it has done its cycles or ctx ends, which is no error.
func Run(ctx context.Context, env *arena.Env, o Options) (*Report, error) {
	e := &evolver{Env: env, Options: o, population: newPopulation(), table: duel.NewTable(o.Jobs), refusals: map[string]int{}}
	e.report.Skipped = map[string]string{}
	err := e.run(ctx)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	e.report.Islands, e.report.Generation, e.report.Seed = map[string]int{}, e.progress.Generation, e.progress.Seed
	for _, is := range e.islands {
		e.report.Islands[is.Name] = len(is.Members)
	}
	return &e.report, nil
}

func (e *evolver) run(ctx context.Context) (err error) {
	e.builder, err = builder.Open(ctx, e.WorkDir)
	if err != nil {
		return err
	}
	ctx, leave, err := e.enter(ctx)
	if err != nil {
		return err
	}
	defer leave()
	defer e.table.Close()
	if err := e.resume(ctx); err != nil {
		return err
	}
	starting, untilFault := errgroup.WithContext(ctx)
	starting.Go(func() error { return e.findLanguages(untilFault) })
	starting.Go(func() error { return e.seedIslands(untilFault) })
	if err := starting.Wait(); err != nil {
		return err
	}
	e.releaser, err = release.Open(ctx, e.Env, e.builder, release.Options{Addr: e.Addr, PublicURL: e.PublicURL, Source: e.releasedSource})
	if err != nil {
		return err
	}
	defer e.releaser.Close()
	e.Log.Info("evolving", "generation", e.progress.Generation+1, "fast", modelName(e.Fast), "strong", modelName(e.Strong), "seed", e.progress.Seed)
	return e.keepOn(ctx)
}

// resume reads all that was saved, as after a kill.
func (e *evolver) resume(ctx context.Context) error {
	saved, err := loadPopulation(ctx, e.Store)
	if err != nil {
		return err
	}
	if e.Seed != nil {
		saved.progress.Seed = *e.Seed
	} else if len(saved.lineage) == 0 {
		saved.progress.Seed = rand.Uint64N(1e12) // Exact in any reader of JSON.
	}
	e.population = saved
	return nil
}

// keepOn takes a fault of the machine or the store like a kill: it waits, and goes on from what was saved.
func (e *evolver) keepOn(ctx context.Context) error {
	const triesWithCycles = 3
	for faults := 0; ; {
		err := e.announce(ctx)
		if err == nil && e.Cycles > 0 && e.report.Cycles == e.Cycles {
			return nil
		} else if err == nil {
			err = e.generation(ctx)
		}
		if err == nil {
			faults = 0
		}
		for err != nil {
			faults++
			if errors.Is(context.Cause(ctx), errLeaseLost) || errors.Is(err, errLeaseLost) {
				return errLeaseLost
			} else if ctx.Err() != nil || e.Cycles > 0 && faults == triesWithCycles {
				return err
			}
			wait := min(time.Second<<min(2*faults, 10), 10*time.Minute)
			e.Log.Error("the generation will be taken up again", "in", wait, "error", err)
			select {
			case <-ctx.Done():
			case <-time.After(wait):
			}
			err = e.resume(ctx)
		}
	}
}

// findLanguages builds each starter, so that a toolchain's fault is never taken for a candidate's.
func (e *evolver) findLanguages(ctx context.Context) error {
	e.report.Skipped = e.builder.Missing()
	languages := e.builder.Languages()
	faults := make([]error, len(languages))
	var building errgroup.Group
	building.SetLimit(e.Jobs)
	for i, language := range languages {
		building.Go(func() error {
			_, faults[i] = e.builder.Build(ctx, language, seedSource(language, bots.Starter))
			return ctx.Err()
		})
	}
	if err := building.Wait(); err != nil {
		return err
	}
	for i, fault := range faults {
		if fault != nil {
			e.report.Skipped[languages[i]] = fault.Error()
		}
	}
	for _, kit := range bots.Kits() {
		if !e.builds(kit.Language) {
			e.Log.Warn("LANGUAGE SKIPPED", "language", kit.Language, "because", e.report.Skipped[kit.Language])
		}
	}
	if !slices.ContainsFunc(languages, e.builds) {
		return errors.New("no kit's language can be built in the jail: install Python, Go or Rust")
	}
	return nil
}

func (e *evolver) builds(language string) bool {
	_, skipped := e.report.Skipped[language]
	return !skipped
}

func (e *evolver) now() time.Time { return e.Now().UTC().Truncate(time.Second) }
