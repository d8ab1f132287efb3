package evolve

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/evolve/island"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

// An attempt's verdicts. It has none until it is decided.
const promoted, rejected, invalid, duplicate, unanswered = "promoted", "rejected", "invalid", "duplicate", "unanswered"

// attempt is saved when its code comes, so that no answer is paid for twice, and again with its verdict and all that follows from that.
type attempt struct {
	published.Attempt
	// Candidate is the id that its code would have. Source is dropped once it is decided.
	Candidate string   `json:"candidate"`
	Source    string   `json:"source,omitempty"`
	Origin    string   `json:"origin"`
	Kin       string   `json:"kin"`
	HintIDs   []string `json:"hint_ids"`
	// Elo is its first parent's, and Foreigner its opponent from another island.
	Elo       float64 `json:"elo"`
	Foreigner string  `json:"foreigner"`
	Strong    bool    `json:"strong"`
	StandIn   bool    `json:"stand_in"`

	built *builder.Program
}

func (a *attempt) row() store.Attempt {
	return store.Attempt{Generation: a.Generation, Number: a.Number, ProgramID: a.Candidate, Record: a}
}

func (e *evolver) attempts(ctx context.Context, generation int) ([]*attempt, error) {
	records, err := e.Store.AttemptRecords(ctx, generation)
	attempts := make([]*attempt, len(records))
	for i := 0; i < len(records) && err == nil; i++ {
		err = json.Unmarshal(*records[i], &attempts[i])
	}
	return attempts, err
}

func undecided(attempts []*attempt) []*attempt {
	return slices.DeleteFunc(slices.Clone(attempts), func(a *attempt) bool { return a.Verdict != "" })
}

// each works on so many items at once, or on all for -1.
func each[T any](ctx context.Context, atOnce int, items []T, work func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for _, item := range items {
		group.Go(func() error { return work(ctx, item) })
	}
	return group.Wait()
}

// generation runs the next one, or what a kill has left of it.
func (e *evolver) generation(ctx context.Context) error {
	defer e.table.Close()
	number := e.progress.Generation + 1
	if err := e.muster(ctx); err != nil {
		return err
	}
	attempts, err := e.propose(ctx, number)
	if err == nil {
		err = e.screen(ctx, attempts)
	}
	if err != nil {
		return err
	}
	waiting := undecided(attempts)
	// An island's candidates play one after the other, so that each meets those promoted before it.
	err = each(ctx, -1, e.islands, func(ctx context.Context, is *island.Island) error {
		for _, a := range waiting {
			if a.Island != is.Name {
				continue
			}
			if err := e.judge(ctx, is, a); err != nil {
				return err
			}
		}
		return e.firmUp(ctx, is)
	})
	if err != nil {
		return err
	}
	return e.finish(ctx, number, attempts)
}

// muster builds the islands' programs, and benches those that this machine cannot run.
func (e *evolver) muster(ctx context.Context) error {
	var members []*island.Member
	for _, is := range e.islands {
		members = append(members, is.Members...)
	}
	return each(ctx, e.Jobs, members, func(ctx context.Context, m *island.Member) error {
		if m.Benched = m.Benched || m.Origin != seeded && !e.builds(m.Language); m.Benched {
			return nil
		}
		err := e.program(m.ProgramID).build(ctx, e.Store, e.builder)
		if m.Benched = errors.As(err, new(*builder.CompileError)); m.Benched {
			e.Log.Warn("a program no longer compiles, and sits out", "name", m.Name, "error", err)
			return nil
		}
		return err
	})
}

// decide saves a verdict together with what follows from it.
func (e *evolver) decide(ctx context.Context, a *attempt, verdict, reason string, with store.EvolutionStep) error {
	a.Verdict, a.Reason, a.Source, a.At = verdict, reason, "", e.now()
	if verdict != promoted && verdict != duplicate && a.built != nil {
		a.built.Discard()
	}
	with.Attempts = []store.Attempt{a.row()}
	if err := e.save(ctx, with); err != nil {
		return err
	}
	firstLine, _, _ := strings.Cut(reason, "\n")
	e.Log.Info(verdict, "attempt", fmt.Sprintf("%d.%d", a.Generation, a.Number), "language", a.Language, "model", a.Model, "reason", firstLine)
	return nil
}

// firmUp completes an island's matrix, and plays a few more games where they bear on the mix.
func (e *evolver) firmUp(ctx context.Context, is *island.Island) error {
	for _, wanted := range []func() [][2]*island.Member{is.Gaps, is.Doubts} {
		var fixtures []duel.Fixture
		meetings := wanted()
		for _, m := range meetings {
			fixtures = append(fixtures, e.fixture(e.program(m[0].ProgramID), e.program(m[1].ProgramID), m[0].Against[m[1].ProgramID].Pairs))
		}
		pairs, err := e.table.Play(ctx, fixtures)
		for i := 0; i < len(pairs) && err == nil; i++ {
			a, b := meetings[i][0], meetings[i][1]
			island.Note(a, b, island.Score{HalfPoints: pairs[i].HalfPoints(), Pairs: 1})
			err = errors.Join(takePair(a, pairs[i]), takePair(b, pairs[i].Reversed()))
		}
		if err != nil {
			return err
		}
		is.Rate()
	}
	return nil
}

// The generations whose attempts the store keeps in full, and those whose code it remembers having tried.
const keptRecords, keptIDs = 100, 10_000

func (e *evolver) finish(ctx context.Context, number int, attempts []*attempt) error {
	var yield published.Yield
	for _, a := range attempts {
		for _, sum := range []*published.Yield{&yield, &e.progress.Totals} {
			tally(sum, a.Verdict)
		}
	}
	e.progress.Generation, e.progress.History = number, thinned(append(e.progress.History, e.epoch(number)))
	if err := e.lease.Forget(ctx, number-keptRecords, number-keptIDs); err != nil {
		return err
	}
	if err := e.save(ctx, store.EvolutionStep{State: e.state()}); err != nil {
		return err
	}
	e.report.Cycles++
	for _, a := range attempts {
		tally(&e.report.Yield, a.Verdict)
		if a.StandIn {
			e.report.StandIns++
		}
	}
	e.Log.Info("generation finished", "generation", number, "generated", yield.Generated, "valid", yield.Valid, "promoted", yield.Promoted)
	return nil
}

func tally(y *published.Yield, verdict string) {
	switch verdict {
	case promoted:
		y.Promoted++
		fallthrough
	case rejected:
		y.Valid++
		fallthrough
	case invalid, duplicate:
		y.Generated++
	}
}
