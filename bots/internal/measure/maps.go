package main

import (
	"fmt"
	"path"

	"github.com/aicodebattle/acb/bots/internal/practice"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/maplib"
)

// A map is dull if its games fail any of these thresholds.
const (
	gamesPerMap     = 10 // Enough for each pair of the five competent bots to meet in a duel.
	leastCombat     = 9
	leastCaptures   = 5
	mostQuietTurns  = 160
	leastSeatDeaths = 12
)

func playTest(pattern string) error {
	tested, dull := 0, 0
	printHead([]string{"Map", "With combat", "With a capture", "First fight", "Deaths a player", "Verdict"})
	for _, seats := range (grid.Game{}).Info().Formats {
		for number, id := range maplib.IDs("grid", seats) {
			if wanted, err := path.Match(pattern, id); err != nil {
				return fmt.Errorf("-maps %q: %w", pattern, err)
			} else if !wanted {
				continue
			}
			matches := practice.Melees(competent(), seats, gamesPerMap, 0)
			for i, m := range matches {
				matches[i] = practice.OnMap(number, m.Options.Seed, m.Names...)
			}
			outcomes, err := practice.PlayAll(matches)
			if err != nil {
				return err
			}
			f, verdict := practice.Sum(matches, outcomes), ""
			quiet, deaths := f.QuietTurns/f.Games, f.Deaths/f.Games/seats
			tested++
			if f.WithCombat < leastCombat || f.WithCapture < leastCaptures || quiet > mostQuietTurns || deaths < leastSeatDeaths {
				verdict = "dull"
				dull++
			}
			printRow([]string{
				id, percent(f.WithCombat, f.Games), percent(f.WithCapture, f.Games), fmt.Sprint(quiet), fmt.Sprint(deaths), verdict,
			})
		}
	}
	if tested == 0 {
		return fmt.Errorf("no map of the library matches %q; try 'p2-*'", pattern)
	}
	if dull > 0 {
		return fmt.Errorf("%d of %d maps are dull: give each another seed in layers/maplib/seeds.txt", dull, tested)
	}
	return nil
}
