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

// seeds returns the programs that the islands start with: each language's house bots and its starter.
func seeds(now time.Time) (members []*island.Member) {
	for _, kit := range bots.Kits() {
		for _, strategy := range kit.Strategies() {
			source := seedSource(kit.Language, strategy)
			members = append(members, &island.Member{Family: strategy, Program: published.Program{
				ProgramID: prompt.ProgramID(kit.Language, source), Name: kit.Language + "-" + strategy, Island: islandOf(kit.Language),
				Language: kit.Language, Origin: seeded, Parents: []string{}, Bytes: len(source), CreatedAt: now,
			}})
		}
	}
	return members
}

// seedIslands fills the islands in the first run, and does nothing later. A strategy makes the same moves
// in every language, so only its Go port plays, and the others share the results.
func (e *evolver) seedIslands(ctx context.Context) error {
	if len(e.lineage) > 0 {
		return nil
	}
	e.Log.Info("seeding the islands")
	members := seeds(e.now())
	err := each(ctx, -1, prompt.Kit("go").Strategies(), func(ctx context.Context, strategy string) error {
		profile, err := e.runner.Profile(ctx, duel.InProcess(strategy), houseNames())
		if err != nil {
			return err
		}
		for _, m := range members {
			if m.Family != strategy {
				continue
			}
			if err := recordProfile(m, profile); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return e.addSeeds(ctx, members)
}

func (e *evolver) addSeeds(ctx context.Context, members []*island.Member) error {
	var step store.EvolutionStep
	for _, m := range members {
		is := e.island(m.Island)
		is.Members = append(is.Members, m)
	}
	for _, is := range e.islands {
		// No new games are needed. Either one of two seeds is a house bot, which the other played for its profile, or both are starters.
		for _, meeting := range is.UnplayedMeetings() {
			a, b := meeting[0], meeting[1]
			if b.Family == bots.Starter {
				a, b = b, a
			}
			score := island.Score{HalfPoints: 2, Pairs: 1}
			for i, bot := range island.House {
				if bot.Name == b.Family {
					score.HalfPoints = a.Profile[i]
				}
			}
			island.AddScore(a, b, score)
		}
		is.Rate()
		for _, m := range is.Members {
			seed := &program{Program: m.Program, Family: m.Family}
			e.add(seed)
			step.Programs = append(step.Programs, seed.row(seedSource(m.Language, m.Family)))
		}
	}
	step.State = e.state()
	return e.save(ctx, step)
}

func recordProfile(m *island.Member, profile duel.Profile) error {
	m.Style, m.Niche, m.Moves = profile.Style, profile.Style.Niche(), profile.Moves
	for i, pair := range profile.Pairs {
		m.Profile[i] = pair.HalfPoints()
		if err := recordPair(m, pair); err != nil {
			return err
		}
	}
	return nil
}

// recordPair adds a pair of games to a program's record, and keeps the story of its shortest loss.
func recordPair(m *island.Member, pair duel.Pair) error {
	for _, game := range pair {
		count(&m.Record, game.HalfPoints)
		if turns := len(game.Replay.Turns); game.HalfPoints == 0 && (m.WorstLoss.Turns == 0 || turns < m.WorstLoss.Turns) {
			story, err := game.Describe()
			if err != nil {
				return err
			}
			m.WorstLoss = island.Loss{Turns: turns, Story: story}
		}
	}
	return nil
}
