package main

import (
	"fmt"

	"github.com/aicodebattle/acb/layers/published"
)

const keptEpochs, activeBots = 400, 50

func (p *past) island(name string) published.Island {
	living := p.living[name]
	island := published.Island{Name: name, Programs: len(living), Clusters: 1 + len(living)/4, Champion: living[0].ProgramID}
	held := map[published.Niche]bool{}
	for _, program := range living {
		if !held[program.Niche] {
			island.Cells = append(island.Cells, published.Cell{Niche: program.Niche, ProgramID: program.ProgramID})
		}
		held[program.Niche] = true
	}
	island.Diversity = float64(len(held)) / float64(len(living)+1)
	for i, weight := range [][]float64{{1}, {0.6, 0.4}, {0.5, 0.3, 0.2}, {0.4, 0.3, 0.2, 0.1}}[living[0].Bytes%4] {
		island.Mix = append(island.Mix, published.Weight{ProgramID: living[i].ProgramID, Weight: weight})
	}
	return island
}

func (p *past) meta() published.Meta {
	meta := published.Meta{UpdatedAt: p.now(), Generation: len(p.generations), Totals: p.totals, History: []published.Epoch{}}
	for _, name := range islands {
		meta.Islands = append(meta.Islands, p.island(name))
	}
	for _, epoch := range p.epochs {
		if (meta.Generation-epoch.Generation)%(1+len(p.epochs)/keptEpochs) == 0 {
			meta.History = append(meta.History, epoch)
		}
	}
	return meta
}

func (p *past) directory() published.Directory {
	directory := published.Directory{UpdatedAt: p.now()}
	add := func(bot published.Bot, mu float64) {
		bot.Game, bot.Rating = published.DefaultGame, published.Rating{Rating: mu - 120, Mu: mu, Phi: 60}
		bot.Record = published.Record{Games: 30, Wins: 17, Losses: 11, Draws: 2}
		directory.Bots = append(directory.Bots, bot)
	}
	for i, name := range house {
		add(published.Bot{BotID: fmt.Sprintf("b_%08x", i), Name: name, Owner: "house", Status: "active", House: true}, float64(1150+110*i))
	}
	for i, program := range p.programs {
		bot := published.Bot{BotID: program.BotID, Name: program.Name, Owner: "evolver", Status: "retired", Evolved: true}
		if i >= len(p.programs)-activeBots {
			bot.Status = "active"
		}
		if program.BotID != "" {
			add(bot, program.Elo+float64(p.IntN(200)-100))
		}
	}
	return directory
}
