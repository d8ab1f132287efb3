package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/aicodebattle/acb/layers/published"
)

const islandSize, candidates, migrateEvery = 20, 10, 50

var (
	islands   = []string{"python", "go", "rust", "mixed"}
	languages = map[string]string{"python": "python", "go": "go", "rust": "rust", "mixed": "java"}
	house     = []string{"random", "gatherer", "rusher", "guardian", "swarm", "hunter"}
	ideas     = []string{"Keep one unit at home.", "It walked in alone: wait for a second unit.", "Take the far energy first."}
)

type simulation struct {
	*rand.Rand
	model, text string
	programs    []*published.Program
	// members is by island, the best first.
	members     map[string][]*published.Program
	generations []published.Generation
	epochs      []published.Epoch
	totals      published.Yield
}

func newSimulation(model, text string) *simulation {
	s := &simulation{Rand: rand.New(rand.NewPCG(1, 2)), model: model, text: text, members: map[string][]*published.Program{}} //nolint:gosec // The output must be reproducible.
	for _, island := range islands {
		for i, name := range house {
			seed := s.addProgram(island, "seed", 1200+float64(i*60+s.IntN(40)))
			seed.Name, seed.Model, seed.BotID = name+"-"+seed.Language, "", ""
		}
	}
	return s
}

func (s *simulation) now() time.Time {
	return time.Date(2026, 1, 1, 0, 10*len(s.generations), 0, 0, time.UTC)
}

// addProgram adds a new program to an island, and drops the weakest member if the island is full.
func (s *simulation) addProgram(island, origin string, elo float64, parents ...*published.Program) *published.Program {
	hash := fmt.Sprintf("%08x", s.Uint32())
	generation := len(s.generations)
	wins := 10 + s.IntN(30)
	program := &published.Program{
		ProgramID: "p_" + hash, Name: fmt.Sprintf("evo-%s-g%d-%s", languages[island], generation, hash[:6]), BotID: "b_" + hash,
		Island: island, Language: languages[island], Generation: generation, Origin: origin, Model: s.model, Parents: ids(parents),
		Elo: elo, Record: published.Record{Games: wins + 14, Wins: wins, Losses: 12, Draws: 2}, Bytes: 2000 + s.IntN(5000),
		Niche: published.Niche{Aggression: s.IntN(3), Economy: s.IntN(3), Exploration: s.IntN(3), Formation: s.IntN(3)},
		Hints: []*published.Note{}, CreatedAt: s.now(),
	}
	if origin == "bred" && s.model != "mutate" && s.IntN(4) == 0 {
		n := s.IntN(len(ideas))
		program.Hints = append(program.Hints, &published.Note{
			FeedbackID: fmt.Sprint("f_", n), MatchID: "m_00000000", Turn: 40 * n, Type: []string{"idea", "mistake"}[n%2],
			Body: ideas[n] + s.text, Author: "visitor" + s.text, Upvotes: 3 + n, CreatedAt: s.now(),
		})
	}
	members := s.members[island]
	if len(members) == islandSize {
		members[islandSize-1].DroppedIn = generation
		members = members[:islandSize-1]
	}
	members = append(members, program)
	slices.SortStableFunc(members, func(a, b *published.Program) int { return cmp.Compare(b.Elo, a.Elo) })
	s.programs = append(s.programs, program)
	s.members[island] = members
	return program
}

func ids(programs []*published.Program) []string {
	list := []string{}
	for _, program := range programs {
		list = append(list, program.ProgramID)
	}
	return list
}

func (s *simulation) advance() {
	number := len(s.generations) + 1
	s.generations = append(s.generations, published.Generation{Generation: number})
	for n := 1; n <= candidates; n++ {
		attempt := s.attempt(islands[(number+n)%len(islands)], n)
		s.generations[number-1].Attempts = append(s.generations[number-1].Attempts, attempt)
	}
	epoch := published.Epoch{Generation: number, At: s.now(), Totals: s.totals, Mixes: map[string][]published.Weight{}, Diversity: map[string]float64{}}
	for i, island := range islands {
		if number%migrateEvery == 0 {
			best := s.members[islands[(i+1)%len(islands)]][0]
			s.addProgram(island, "migrated", best.Elo-20, best)
		}
		state := s.island(island)
		epoch.Mixes[island], epoch.Diversity[island] = state.Mix, state.Diversity
	}
	s.epochs = append(s.epochs, epoch)
}

func (s *simulation) attempt(island string, number int) published.Attempt {
	members := s.members[island]
	first := s.IntN(5)
	parents := []*published.Program{members[first], members[first+1+s.IntN(len(members)-first-1)]}
	a := published.Attempt{
		Outcome: published.Outcome{Generation: len(s.generations), Number: number, Island: island, Language: languages[island], Model: s.model, At: s.now()},
		Parents: ids(parents), PromptSummary: "Two parents, and the first one's worst loss." + s.text, Output: s.source(parents[0]),
		Gates: []published.Gate{}, Games: []published.Duels{},
	}
	if s.model != "mutate" {
		a.Dollars = 0.004
	}
	s.totals.Generated++
	roll := s.IntN(100)
	switch {
	case roll < 3:
		a.Verdict, a.Reason, a.Output = "unanswered", "no answer came in time", ""
	case roll < 10:
		a.Verdict, a.Reason = "duplicate", "it is the same as "+parents[0].Name
	case roll < 30:
		a.Verdict, a.Reason, a.Mend = "invalid", "it does not compile", a.Output
		a.Gates = []published.Gate{{Name: "source", Passed: true, Reason: "2 KB"}, {Name: "compile", Reason: "strategy:3: undefined: REACH\n    REACH" + s.text}}
	default:
		s.play(&a, parents, roll >= 85)
	}
	return a
}

func (s *simulation) play(a *published.Attempt, parents []*published.Program, promoted bool) {
	s.totals.Valid++
	for _, gate := range []string{"source", "compile", "protocol", "smoke"} {
		a.Gates = append(a.Gates, published.Gate{Name: gate, Passed: true, Reason: "no problem found"})
	}
	for i, stage := range []string{"opening", "opening", "mix", "holder", "profile"} {
		wins := s.IntN(5)
		a.Games = append(a.Games, published.Duels{Opponent: s.members[a.Island][i].Name, Stage: stage, Record: published.Record{Games: 4, Wins: wins, Losses: 4 - wins}})
	}
	a.Verdict, a.Reason, a.Niche = "rejected", "it neither beat the mix nor won a cell", &parents[0].Niche
	if promoted {
		s.totals.Promoted++
		child := s.addProgram(a.Island, "bred", parents[0].Elo+float64(s.IntN(130)-70), parents...)
		a.Verdict, a.Reason, a.ProgramID, a.Niche = "promoted", "it beat the mix", child.ProgramID, &child.Niche
	}
}

func (s *simulation) source(program *published.Program) string {
	return fmt.Sprintf("# A strategy.%s\nREACH = %d\nPATIENCE = 12\n\n\ndef play(game):\n    return gather(game, REACH)\n", s.text, program.Bytes)
}
