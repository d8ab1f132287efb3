package evolve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/evolve/island"
	"github.com/aicodebattle/acb/internal/evolve/niche"
	"github.com/aicodebattle/acb/internal/evolve/release"
	"github.com/aicodebattle/acb/internal/evolve/trial"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

// hopeless is the most points from the opening games with which a candidate goes no further.
const hopeless = 1

// forfeit is how a candidate broke down in a game.
type forfeit string

func (f forfeit) Error() string { return string(f) }

// bout is one candidate's time in the arena.
type bout struct {
	*evolver
	trial.Trial
	a         *attempt
	is        *island.Island
	candidate *program
	member    *island.Member
}

func (e *evolver) newBout(is *island.Island, a *attempt) *bout {
	facts := published.Program{
		ProgramID: a.Candidate, Name: release.Name(a.Language, a.Generation, a.Source), Island: is.Name, Language: a.Language,
		Generation: a.Generation, Origin: a.Origin, Model: a.Model, Parents: a.Parents, Bytes: len(a.Source), CreatedAt: e.now(),
	}
	b := &bout{evolver: e, a: a, is: is, candidate: &program{facts, a.Kin, a.HintIDs, a.built}, member: &island.Member{Program: facts, Kin: a.Kin}}
	b.Play = b.play
	return b
}

func (e *evolver) judge(ctx context.Context, is *island.Island, a *attempt) error {
	b := e.newBout(is, a)
	defer e.table.Dismiss(b.candidate.Name)
	won, reason, err := b.contest(ctx)
	if err == nil && won {
		_, err = b.Meet(ctx, "matrix", programIDs(is.Playing()))
	}
	if how, broke := errors.AsType[forfeit](err); broke {
		won, reason = false, string(how)
	} else if err != nil {
		return err
	}
	step := store.EvolutionStep{State: map[string]any{islandKey(is): is}}
	if !won {
		return e.decide(ctx, a, rejected, reason, step)
	}
	a.ProgramID, step.Programs = a.Candidate, b.admit()
	if b.candidate.DroppedIn != 0 {
		reason += " It goes to the ladder without a place on the island, where every program is the only holder of its cell."
	}
	if err := e.decide(ctx, a, promoted, reason, step); err != nil {
		return err
	}
	// The release comes after the generation. Its module is built now, while other islands keep the other cores busy.
	_, _ = a.built.Wasm(ctx)
	return nil
}

func programIDs(members []*island.Member) (ids []string) {
	for _, m := range members {
		ids = append(ids, m.ProgramID)
	}
	return ids
}

// opening names the three nearest in rating, the champion, and one from another island.
func (b *bout) opening(mix []published.Weight) []string {
	foreigner := b.a.Foreigner
	// After a kill, it may have lost its place, and with that its build.
	if p := b.program(foreigner); p == nil || p.Origin != seeded && p.built == nil {
		foreigner = mix[0].ProgramID
	}
	return append(programIDs(b.is.Nearest(b.a.Elo, 3)), mix[0].ProgramID, foreigner)
}

// contest plays for as long as the candidate may still earn a place.
func (b *bout) contest(ctx context.Context) (won bool, reason string, err error) {
	mix := b.is.Mix()
	opening, err := b.Meet(ctx, "opening", b.opening(mix))
	if err != nil || trial.Points(opening) <= hopeless {
		return false, fmt.Sprintf("It took only %v in the opening.", trial.Verdict{Pairs: opening}), err
	}
	if err := b.profile(ctx); err != nil {
		return false, "", err
	}
	if i := slices.IndexFunc(b.is.Members, func(m *island.Member) bool { return m.Moves == b.member.Moves }); i >= 0 {
		return false, "Against the house bots it makes the very same moves as " + b.is.Members[i].Name + ".", nil
	}
	cell, room := b.member.Niche, b.is.HasRoom(b.member.Niche)
	if b.a.Origin == migrated && room {
		return true, "It is a migrant from another island.", nil
	}
	verdict, err := b.Beats(ctx, "mix", mix)
	if err != nil || verdict.Passed {
		return true, fmt.Sprintf("It beats the mix, taking %v.", verdict), err
	}
	short := fmt.Sprintf("It does not clearly beat the mix, taking %v", verdict)
	holder := b.is.Holder(cell)
	switch {
	case holder == nil && room:
		return true, fmt.Sprintf("It fills an empty cell: %s. Against the mix it took %v.", niche.Describe(cell), verdict), nil
	case holder == nil:
		return false, short + ". Its cell is empty, but the island is full of cells' only holders.", nil
	case holder.Benched:
		return false, short + ", and its cell's holder cannot play on this machine.", nil
	}
	verdict, err = b.Beats(ctx, "holder", []published.Weight{{ProgramID: holder.ProgramID, Weight: 1}})
	if verdict.Passed {
		return true, fmt.Sprintf("It outdoes %s, the holder of its cell, taking %v.", holder.Name, verdict), err
	}
	return false, fmt.Sprintf("%s, nor its cell's holder %s, taking %v.", short, holder.Name, verdict), err
}

func (b *bout) play(ctx context.Context, stage string, meetings []trial.Meeting) (halfPoints []int, err error) {
	var fixtures []duel.Fixture
	for _, m := range meetings {
		fixtures = append(fixtures, b.fixture(b.candidate, b.program(m.Opponent), m.Round))
	}
	pairs, err := b.table.Play(ctx, fixtures)
	for i := 0; i < len(pairs) && err == nil; i++ {
		halfPoints = append(halfPoints, pairs[i].HalfPoints())
		if err = errors.Join(b.log(stage, fixtures[i].B.Name, pairs[i]), takePair(b.member, pairs[i])); err != nil {
			break
		}
		if resident := b.is.Find(meetings[i].Opponent); resident != nil {
			err = takePair(resident, pairs[i].Reversed())
		}
	}
	return halfPoints, err
}

func (b *bout) profile(ctx context.Context) error {
	profile, err := b.table.Profile(ctx, b.candidate.player(), houseNames())
	for i := 0; i < len(profile.Pairs) && err == nil; i++ {
		err = b.log("profile", island.House[i].Name, profile.Pairs[i])
	}
	if err != nil {
		return err
	}
	b.a.Niche = new(profile.Style.Niche())
	return takeProfile(b.member, profile)
}

// log adds a pair to the attempt's games. Its error is a forfeit.
func (b *bout) log(stage, opponent string, pair duel.Pair) (err error) {
	i := slices.IndexFunc(b.a.Games, func(d published.Duels) bool { return d.Stage == stage && d.Opponent == opponent })
	if i < 0 {
		i, b.a.Games = len(b.a.Games), append(b.a.Games, published.Duels{Opponent: opponent, Stage: stage})
	}
	for _, game := range pair {
		count(&b.a.Games[i].Record, game.HalfPoints)
		if game.Forfeit != "" {
			err = forfeit(fmt.Sprintf("It broke down against %s: %s.", opponent, game.Forfeit))
		}
	}
	return err
}

// admit gives the candidate its place, and returns the programs that changed.
func (b *bout) admit() []store.Program {
	for _, m := range b.is.Members {
		for _, halfPoints := range b.Results[m.ProgramID] {
			island.Note(b.member, m, island.Score{HalfPoints: halfPoints, Pairs: 1})
		}
	}
	b.is.Members = append(b.is.Members, b.member)
	b.is.Rate()
	b.candidate.Program = b.member.Program
	b.add(b.candidate)
	rows := []store.Program{b.candidate.row(b.a.Source)}
	if m := b.is.Trim(b.member); m != nil {
		dropped := b.program(m.ProgramID)
		dropped.Elo, dropped.Record, dropped.DroppedIn = m.Elo, m.Record, b.a.Generation
		rows = append(rows, dropped.row(""))
		b.is.Rate()
	}
	return rows
}
