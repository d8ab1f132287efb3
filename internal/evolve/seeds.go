package evolve

import (
	"context"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/evolve/island"
	"github.com/aicodebattle/acb/internal/evolve/prompt"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

func seedSource(language, strategy string) string {
	files, _ := prompt.Kit(language).Files(strategy) // It is one of the kit's own.
	return string(files[prompt.File(language)])
}

func houseNames() (names []string) {
	for _, bot := range island.House {
		names = append(names, bot.Name)
	}
	return names
}

// seeds are each language's house bots and its starter.
func seeds(now time.Time) (members []*island.Member) {
	for _, kit := range bots.Kits() {
		for _, strategy := range kit.Strategies() {
			source := seedSource(kit.Language, strategy)
			members = append(members, &island.Member{Kin: strategy, Program: published.Program{
				ProgramID: prompt.ProgramID(kit.Language, source), Name: kit.Language + "-" + strategy, Island: islandOf(kit.Language),
				Language: kit.Language, Origin: seeded, Parents: []string{}, Bytes: len(source), CreatedAt: now,
			}})
		}
	}
	return members
}

// seedIslands does nothing to islands that have programs. Twins share their games.
func (e *evolver) seedIslands(ctx context.Context) error {
	if len(e.lineage) > 0 {
		return nil
	}
	e.Log.Info("seeding the islands")
	members := seeds(e.now())
	err := each(ctx, -1, prompt.Kit("go").Strategies(), func(ctx context.Context, strategy string) error {
		profile, err := e.table.Profile(ctx, duel.InProcess(strategy), houseNames())
		for i := 0; i < len(members) && err == nil; i++ {
			if members[i].Kin == strategy {
				err = takeProfile(members[i], profile)
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	return e.plant(ctx, members)
}

func (e *evolver) plant(ctx context.Context, members []*island.Member) error {
	var step store.EvolutionStep
	for _, m := range members {
		is := e.island(m.Island)
		is.Members = append(is.Members, m)
	}
	for _, is := range e.islands {
		// Of any two seeds one is a house bot, which the other's profile has met, or else both are starters.
		for _, meeting := range is.Gaps() {
			a, b := meeting[0], meeting[1]
			if b.Kin == bots.Starter {
				a, b = b, a
			}
			score := island.Score{HalfPoints: 2, Pairs: 1}
			for i, bot := range island.House {
				if bot.Name == b.Kin {
					score.HalfPoints = a.Profile[i]
				}
			}
			island.Note(a, b, score)
		}
		is.Rate()
		for _, m := range is.Members {
			seed := &program{Program: m.Program, Kin: m.Kin}
			e.add(seed)
			step.Programs = append(step.Programs, seed.row(seedSource(m.Language, m.Kin)))
		}
	}
	step.State = e.state()
	return e.save(ctx, step)
}

func takeProfile(m *island.Member, profile duel.Profile) error {
	m.Style, m.Niche, m.Moves = profile.Style, profile.Style.Niche(), profile.Moves
	for i, pair := range profile.Pairs {
		m.Profile[i] = pair.HalfPoints()
		if err := takePair(m, pair); err != nil {
			return err
		}
	}
	return nil
}

// takePair adds games to a program's record, and keeps the story of the quickest defeat.
func takePair(m *island.Member, pair duel.Pair) error {
	for _, game := range pair {
		count(&m.Record, game.HalfPoints)
		if turns := len(game.Replay.Turns); game.HalfPoints == 0 && (m.WorstLoss.Turns == 0 || turns < m.WorstLoss.Turns) {
			story, err := game.Tell()
			if err != nil {
				return err
			}
			m.WorstLoss = island.Loss{Turns: turns, Story: story}
		}
	}
	return nil
}
