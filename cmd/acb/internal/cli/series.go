package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/internal/author/series"
)

const maxGames, maxJobs = 10_000_000, 256

// seriesFlags are the flags that duel and league share.
type seriesFlags struct {
	matchFlags
	games, jobs int
	outDir      string
	json        bool
}

func (f *seriesFlags) register(cmd *cobra.Command, games int, gamesHelp string) {
	f.matchFlags.register(cmd)
	flags := cmd.Flags()
	flags.Lookup("seed").Usage = "the random seed for every map and match id (default: a new one)"
	flags.IntVar(&f.games, "games", games, gamesHelp)
	flags.IntVar(&f.jobs, "jobs", min(runtime.GOMAXPROCS(0), maxJobs), "how many games to play at the same time")
	flags.StringVar(&f.outDir, "out-dir", "", "save every replay in this `DIR`")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
}

// maps returns the number of maps that each pair of bots plays. Each map is played twice.
func (f *seriesFlags) maps(cmd *cobra.Command) int {
	if f.games%2 == 1 {
		fmt.Fprintf(cmd.ErrOrStderr(), "Each map is played from both seats, so --games %d becomes %d.\n", f.games, f.games+1)
	}
	return (f.games + 1) / 2
}

// series checks the flags, and returns the series that they describe. seats returns the number of seats in each game.
func (f *seriesFlags) series(cmd *cobra.Command, botArgs []string, seats func(*series.Series) int) (*series.Series, error) {
	switch {
	case f.games < 1 || f.games > maxGames:
		return nil, usagef("--games must be from 1 to %d", maxGames)
	case f.jobs < 1 || f.jobs > maxJobs:
		return nil, usagef("--jobs must be from 1 to %d", maxJobs)
	}
	plan, err := f.plan(cmd, botArgs)
	if err != nil {
		return nil, err
	}
	series.NameBots(plan.Bots)
	s := &series.Series{Game: plan.Game, Options: plan.Options, Bots: plan.Bots, Timeout: plan.Timeout, Jobs: f.jobs, OutDir: f.outDir}
	plan.Options = s.MapOptions(0, seats(s))
	if _, err := plan.Prepare(); err != nil {
		return nil, err
	}
	if f.outDir != "" {
		if err := makeReplayFolder(f.outDir); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// showProgress shows the number of games played. It warns as soon as a bot's failures affect a game,
// because they may make the whole run useless.
func showProgress(cmd *cobra.Command, s *series.Series, total int) (done func()) {
	bar, warned := newProgress(cmd), map[int]bool{}
	s.OnGame = func(game series.Game) {
		for _, side := range game.Sides {
			if side.HurtByFailures && !warned[side.Bot] {
				warned[side.Bot] = true
				bar.clear()
				fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s failed %s of game %d; acb check may say why.\n",
					printable(s.Bots[side.Bot].Name), plural(side.FailedTurns, "turn"), game.Number)
			}
		}
		bar.update("game %d of %d", game.Number, total)
	}
	return bar.clear
}

func warnOfFailures(w io.Writer, failures series.Failures) {
	for _, bot := range failures {
		fmt.Fprintf(w, "warning: %s failed %s", printable(bot.Name), plural(bot.FailedTurns, "turn"))
		if bot.GamesDecided > 0 {
			fmt.Fprintf(w, ", and these failures decided %s", plural(bot.GamesDecided, "game"))
		}
		fmt.Fprintf(w, ". The first was %s\n", printable(bot.First))
	}
}

// report prints the result of a series, even if an error ended it early. It returns that error.
func (f *seriesFlags) report(cmd *cobra.Command, outcome any, failures series.Failures, failure error, printText func(io.Writer)) error {
	defer warnOfFailures(cmd.ErrOrStderr(), failures)
	if f.json {
		return errors.Join(failure, printJSON(cmd, outcome))
	}
	printText(cmd.OutOrStdout())
	return failure
}
