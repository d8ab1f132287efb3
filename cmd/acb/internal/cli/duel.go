package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/internal/author/series"
	"github.com/aicodebattle/acb/layers/strength"
)

const defaultMaxSPRTGames = 20_000

type duelFlags struct {
	seriesFlags
	sprt string
}

func duelCommand() *cobra.Command {
	var f duelFlags
	cmd := &cobra.Command{
		Use:   "duel A B",
		Short: "Find out whether one bot is stronger than another",
		Long:  duelHelp() + "\n\n" + botHelp(),
		Example: `  acb duel swarm gatherer --games 200
  acb duel "exec:python3 new.py" "exec:python3 old.py" --sprt 0,30 --out-dir games`,
		Args: exactly(2, "two BOTs"),
		RunE: f.run,
	}
	f.register(cmd, 100, fmt.Sprintf("how many games to play; with --sprt this is the maximum, and its default is %d", defaultMaxSPRTGames))
	cmd.Flags().StringVar(&f.sprt, "sprt", "", "use a sequential test: play until it decides which of `ELO0,ELO1` is A's lead")
	return cmd
}

func parseSPRT(text string) (*strength.SPRT, error) {
	low, high, _ := strings.Cut(text, ",")
	elo0, lowErr := strconv.ParseFloat(strings.TrimSpace(low), 64)
	elo1, highErr := strconv.ParseFloat(strings.TrimSpace(high), 64)
	if lowErr != nil || highErr != nil {
		return nil, usagef("--sprt takes two leads in Elo, such as 0,30, not %q", text)
	}
	test := &strength.SPRT{Elo0: elo0, Elo1: elo1}
	if err := test.Validate(); err != nil {
		return nil, usagef("--sprt: %w", err)
	}
	return test, nil
}

func (f *duelFlags) run(cmd *cobra.Command, args []string) (err error) {
	var test *strength.SPRT
	if cmd.Flags().Changed("sprt") {
		test, err = parseSPRT(f.sprt)
		if err != nil {
			return err
		}
		if !cmd.Flags().Changed("games") {
			f.games = defaultMaxSPRTGames
		}
	}
	s, err := f.series(cmd, args, (*series.Series).DuelSeats)
	if err != nil {
		return err
	}
	if maps := s.MapsInSet(); maps > 0 && !cmd.Flags().Changed("games") {
		f.games = 2 * maps
	}
	maps := f.maps(cmd)
	done := showProgress(cmd, s, 2*maps)
	duel, err := s.Duel(cmd.Context(), maps, test)
	done()
	if duel.Games == 0 {
		return err
	}
	return f.report(cmd, duel, duel.Failures, err, func(w io.Writer) {
		printDuel(w, duel, printable(s.Bots[0].Name), printable(s.Bots[1].Name))
	})
}

var duelVerdicts = map[string]string{
	series.Stronger:     "%s is stronger than %s.",
	series.Weaker:       "%s is weaker than %s.",
	series.NotStronger:  "%s does not lead %s by the upper bound.",
	series.NotWeaker:    "%s does not trail %s by the lower bound.",
	series.Inconclusive: "Inconclusive: these games show no clear difference between %s and %s. Try a larger --games.",
}

func printDuel(w io.Writer, d series.Duel, a, b string) {
	fmt.Fprintf(w, duelVerdicts[d.Verdict]+"\n\n", a, b)
	fmt.Fprintf(w, "  games      %d: %s won %d, lost %d and drew %d (%.1f%% of the points)\n",
		d.Games, a, d.Wins, d.Losses, d.Draws, 100*d.Points()/float64(d.Games))
	fmt.Fprintf(w, "  Elo        %+.0f (95%% interval %+.0f to %+.0f)\n", d.Elo, d.EloLow, d.EloHigh)
	fmt.Fprintf(w, "  sign test  p = %.2g, from maps won %d, split %d, lost %d\n", d.PValue, d.Pairs[3]+d.Pairs[4], d.Pairs[2], d.Pairs[0]+d.Pairs[1])
	if test := d.SPRT; test != nil {
		state := map[string]string{"": "undecided", "H0": "H0 accepted", "H1": "H1 accepted"}[test.Accepted]
		fmt.Fprintf(w, "  SPRT       %s (H0 %+g Elo, H1 %+g): LLR %.2f, ends at ±%.2f\n", state, test.Elo0, test.Elo1, test.LLR, test.Bound)
	}
	fmt.Fprintf(w, "  seed       %d\n", d.Seed)
	if len(d.Watch) == 0 {
		return
	}
	fmt.Fprintln(w, "\nLosses worth watching:")
	for _, loss := range d.Watch {
		fmt.Fprintf(w, "  game %d, in seat %d: %d to %d after %s (%s)", loss.Game, loss.Seat, loss.Scores[0], loss.Scores[1], plural(loss.Turns, "turn"), loss.Condition)
		if loss.BothSeats {
			fmt.Fprint(w, ", and lost from the other seat too")
		}
		if loss.File != "" {
			fmt.Fprint(w, "\n    acb replay view ", shellWord(loss.File))
		}
		fmt.Fprintln(w)
	}
	if d.Watch[0].File == "" {
		fmt.Fprintf(w, "To keep their replays, run it again with --seed %d --out-dir DIR.\n", d.Seed)
	}
}
