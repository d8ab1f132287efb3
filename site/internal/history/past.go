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

type past struct {
	*rand.Rand
	model, text string
	programs    []*published.Program
	// living is by island, the best first.
	living      map[string][]*published.Program
	generations []published.Generation
	epochs      []published.Epoch
	totals      published.Yield
}

func newPast(model, text string) *past {
	p := &past{Rand: rand.New(rand.NewPCG(1, 2)), model: model, text: text, living: map[string][]*published.Program{}} //nolint:gosec // It must repeat.
	for _, island := range islands {
		for i, name := range house {
			seed := p.settle(island, "seed", 1200+float64(i*60+p.IntN(40)))
			seed.Name, seed.Model, seed.BotID = name+"-"+seed.Language, "", ""
		}
	}
	return p
}

func (p *past) now() time.Time {
	return time.Date(2026, 1, 1, 0, 10*len(p.generations), 0, 0, time.UTC)
}

// settle gives a new program a place, and drops the island's weakest if it is full.
func (p *past) settle(island, origin string, elo float64, parents ...*published.Program) *published.Program {
	hash, generation, wins := fmt.Sprintf("%08x", p.Uint32()), len(p.generations), 10+p.IntN(30)
	program := &published.Program{
		ProgramID: "p_" + hash, Name: fmt.Sprintf("evo-%s-g%d-%s", languages[island], generation, hash[:6]), BotID: "b_" + hash,
		Island: island, Language: languages[island], Generation: generation, Origin: origin, Model: p.model, Parents: ids(parents),
		Elo: elo, Record: published.Record{Games: wins + 14, Wins: wins, Losses: 12, Draws: 2}, Bytes: 2000 + p.IntN(5000),
		Niche: published.Niche{Aggression: p.IntN(3), Economy: p.IntN(3), Exploration: p.IntN(3), Formation: p.IntN(3)},
		Hints: []*published.Note{}, CreatedAt: p.now(),
	}
	if origin == "bred" && p.model != "mutate" && p.IntN(4) == 0 {
		n := p.IntN(len(ideas))
		program.Hints = append(program.Hints, &published.Note{
			FeedbackID: fmt.Sprint("f_", n), MatchID: "m_00000000", Turn: 40 * n, Type: []string{"idea", "mistake"}[n%2],
			Body: ideas[n] + p.text, Author: "visitor" + p.text, Upvotes: 3 + n, CreatedAt: p.now(),
		})
	}
	living := p.living[island]
	if len(living) == islandSize {
		living[islandSize-1].DroppedIn, living = generation, living[:islandSize-1]
	}
	living = append(living, program)
	slices.SortStableFunc(living, func(a, b *published.Program) int { return cmp.Compare(b.Elo, a.Elo) })
	p.programs, p.living[island] = append(p.programs, program), living
	return program
}

func ids(programs []*published.Program) []string {
	list := []string{}
	for _, program := range programs {
		list = append(list, program.ProgramID)
	}
	return list
}

func (p *past) advance() {
	number := len(p.generations) + 1
	p.generations = append(p.generations, published.Generation{Generation: number})
	for n := 1; n <= candidates; n++ {
		p.generations[number-1].Attempts = append(p.generations[number-1].Attempts, p.attempt(islands[(number+n)%len(islands)], n))
	}
	epoch := published.Epoch{Generation: number, At: p.now(), Totals: p.totals, Mixes: map[string][]published.Weight{}, Diversity: map[string]float64{}}
	for i, island := range islands {
		if number%migrateEvery == 0 {
			best := p.living[islands[(i+1)%len(islands)]][0]
			p.settle(island, "migrated", best.Elo-20, best)
		}
		state := p.island(island)
		epoch.Mixes[island], epoch.Diversity[island] = state.Mix, state.Diversity
	}
	p.epochs = append(p.epochs, epoch)
}

func (p *past) attempt(island string, number int) published.Attempt {
	living := p.living[island]
	first := p.IntN(5)
	parents := []*published.Program{living[first], living[first+1+p.IntN(len(living)-first-1)]}
	a := published.Attempt{
		Outcome: published.Outcome{Generation: len(p.generations), Number: number, Island: island, Language: languages[island], Model: p.model, At: p.now()},
		Parents: ids(parents), PromptSummary: "Two parents, and the first one's worst loss." + p.text, Output: p.source(parents[0]),
		Gates: []published.Gate{}, Games: []published.Duels{},
	}
	if p.model != "mutate" {
		a.Dollars = 0.004
	}
	p.totals.Generated++
	luck := p.IntN(100)
	switch {
	case luck < 3:
		a.Verdict, a.Reason, a.Output = "unanswered", "no answer came in time", ""
	case luck < 10:
		a.Verdict, a.Reason = "duplicate", "it is the same as "+parents[0].Name
	case luck < 30:
		a.Verdict, a.Reason, a.Mend = "invalid", "it does not compile", a.Output
		a.Gates = []published.Gate{{Name: "source", Passed: true, Reason: "2 KB"}, {Name: "compile", Reason: "strategy:3: undefined: REACH\n    REACH" + p.text}}
	default:
		p.play(&a, parents, luck >= 85)
	}
	return a
}

func (p *past) play(a *published.Attempt, parents []*published.Program, promoted bool) {
	p.totals.Valid++
	for _, gate := range []string{"source", "compile", "protocol", "smoke"} {
		a.Gates = append(a.Gates, published.Gate{Name: gate, Passed: true, Reason: "no fault found"})
	}
	for i, stage := range []string{"opening", "opening", "mix", "holder", "profile"} {
		wins := p.IntN(5)
		a.Games = append(a.Games, published.Duels{Opponent: p.living[a.Island][i].Name, Stage: stage, Record: published.Record{Games: 4, Wins: wins, Losses: 4 - wins}})
	}
	a.Verdict, a.Reason, a.Niche = "rejected", "it neither beat the mix nor won a cell", &parents[0].Niche
	if promoted {
		p.totals.Promoted++
		child := p.settle(a.Island, "bred", parents[0].Elo+float64(p.IntN(130)-70), parents...)
		a.Verdict, a.Reason, a.ProgramID, a.Niche = "promoted", "it beat the mix", child.ProgramID, &child.Niche
	}
}

func (p *past) source(program *published.Program) string {
	return fmt.Sprintf("# A strategy.%s\nREACH = %d\nPATIENCE = 12\n\n\ndef play(game):\n    return gather(game, REACH)\n", p.text, program.Bytes)
}
