// Command standard measures the house bots, and prints the tables of docs/authors/house-bots.md.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/bots/internal/sparring"
)

func main() {
	games := flag.Int("games", 52, "two-player games for each pair of bots")
	melees := flag.Int("melees", 52, "games for each of 3, 4 and 6 players")
	seed := flag.Uint64("seed", 1, "the seed of the first map")
	only := flag.String("bot", "", "play only this bot's duels")
	maps := flag.String("maps", "", "instead, play-test the library's maps whose ids match this pattern, such as 'p2-*'")
	flag.Parse()
	var err error
	if *maps != "" {
		err = playTest(*maps)
	} else {
		err = run(*games, *melees, *seed, *only)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "standard:", err)
		os.Exit(1)
	}
}

// competent are the house bots but random.
func competent() []string { return house.Names()[1:] }

func run(games, melees int, seed uint64, only string) error {
	names := slices.Concat(competent(), []string{sparring.Starter, sparring.Plain, "random"})
	won := map[[2]string]int{}
	var among []sparring.Match
	var amongOutcomes []sparring.Outcome
	rows := append(competent(), sparring.Starter)
	for i, a := range rows {
		for _, b := range names[i+1:] {
			matches := sparring.Duels(a, b, games, seed)
			seed += uint64(games)
			if only != "" && a != only && b != only {
				continue
			}
			outcomes, err := sparring.PlayAll(matches)
			if err != nil {
				return err
			}
			f := sparring.Sum(matches, outcomes)
			won[[2]string{a, b}], won[[2]string{b, a}] = f.Won[a], f.Won[b]
			if slices.Contains(competent(), b) {
				among, amongOutcomes = append(among, matches...), append(amongOutcomes, outcomes...)
			}
		}
	}
	duels := sparring.Sum(among, amongOutcomes)
	printHead(slices.Concat([]string{"Wins against"}, names, []string{"among the five"}))
	for _, a := range rows {
		row := []string{a}
		for _, b := range names {
			if wins, met := won[[2]string{a, b}]; met {
				row = append(row, percent(wins, games))
			} else {
				row = append(row, "")
			}
		}
		overall := ""
		if duels.Played[a] > 0 {
			overall = percent(duels.Won[a], duels.Played[a])
		}
		printRow(append(row, overall))
	}
	fmt.Println()
	printHead([]string{"Players", "Games", "With combat", "With a capture", "Ended early", "Turns", "Deaths a game", "By collision", "Most wins"})
	printFigures(2, duels)
	for _, seats := range []int{3, 4, 6} {
		matches := sparring.Melees(competent(), seats, melees, seed)
		outcomes, err := sparring.PlayAll(matches)
		if err != nil {
			return err
		}
		printFigures(seats, sparring.Sum(matches, outcomes))
	}
	return printCharacters(seed)
}

func printCharacters(seed uint64) error {
	const gamesPerRival = 2
	fmt.Println()
	printHead([]string{"Bot", "A friend within 3 tiles", "Within 10 of its core", "Steps into range", "Energy held"})
	for _, name := range competent() {
		var matches []sparring.Match
		for _, rival := range competent() {
			if rival != name {
				matches = append(matches, sparring.Duels(name, rival, gamesPerRival, seed+uint64(len(matches)))...)
			}
		}
		c, err := sparring.Study(name, matches)
		if err != nil {
			return err
		}
		printRow([]string{
			name, percent(c.Together, c.Units), percent(c.NearCore, c.Units),
			fmt.Sprintf("%.2f%%", 100*float64(c.IntoRange)/float64(c.Units)), fmt.Sprintf("%.1f", float64(c.Energy)/float64(c.Turns)),
		})
	}
	return nil
}

func printFigures(seats int, f sparring.Figures) {
	if f.Games == 0 {
		return
	}
	names := competent()
	slices.SortStableFunc(names, func(a, b string) int { return f.Won[b] - f.Won[a] })
	printRow([]string{
		fmt.Sprint(seats), fmt.Sprint(f.Games), percent(f.WithCombat, f.Games), percent(f.WithCapture, f.Games),
		percent(f.EndedEarly, f.Games), fmt.Sprint(f.Turns / f.Games), fmt.Sprint(f.Deaths / f.Games),
		fmt.Sprintf("%.2f%%", 100*float64(f.Collisions)/float64(max(1, f.Deaths))),
		fmt.Sprintf("%s %d, %s %d", names[0], f.Won[names[0]], names[1], f.Won[names[1]]),
	})
}

func percent(part, whole int) string {
	return fmt.Sprintf("%.0f%%", 100*float64(part)/float64(max(1, whole)))
}

func printHead(cells []string) {
	printRow(cells)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

func printRow(cells []string) { fmt.Println("|", strings.Join(cells, " | "), "|") }
