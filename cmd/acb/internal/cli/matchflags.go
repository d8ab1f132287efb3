package cli

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/author/botarg"
	"github.com/aicodebattle/acb/internal/author/localmatch"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/signing"
)

// secretFlag is --secret. Its default may be a real secret, so the help must not show it.
type secretFlag struct{ given string }

func (s *secretFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.given, "secret", "", `the secret that signs calls (default $ACB_SECRET, else "dev")`)
}

func (s *secretFlag) value() string {
	return cmp.Or(strings.TrimSpace(s.given), strings.TrimSpace(os.Getenv("ACB_SECRET")), signing.DevSecret)
}

// callFlags are the flags of every command that calls bots.
type callFlags struct {
	timeout time.Duration
	secret  secretFlag
}

func (f *callFlags) register(cmd *cobra.Command) {
	cmd.Flags().DurationVar(&f.timeout, "timeout", 0, fmt.Sprintf(
		"a bot's time limit for a turn; 0 means no limit, for debugging (default: set by the game, %s in %s)", games.Describe(games.Default).Timeout, games.Default))
	f.secret.register(cmd)
}

func (f *callFlags) plan(cmd *cobra.Command, game engine.Game, botArgs []string) (*localmatch.Plan, error) {
	plan := &localmatch.Plan{Game: game, Timeout: game.Info().Timeout}
	if cmd.Flags().Changed("timeout") {
		plan.Timeout = f.timeout
	}
	if plan.Timeout < 0 {
		return nil, usagef("--timeout must not be negative")
	}
	var err error
	plan.Bots, err = botarg.Parse(botArgs, game, f.secret.value(), cmd.ErrOrStderr())
	if err != nil {
		return nil, usageError{err}
	}
	return plan, nil
}

// botFlags are callFlags and --game.
type botFlags struct {
	callFlags
	game string
}

func (f *botFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.game, "game", games.Default, "the game to play: "+wordList(gameNames(anyGame), "or"))
	f.callFlags.register(cmd)
}

func (f *botFlags) plan(cmd *cobra.Command, botArgs []string) (*localmatch.Plan, error) {
	game, err := games.Lookup(f.game)
	if err != nil {
		return nil, usageError{err}
	}
	return f.callFlags.plan(cmd, game, botArgs)
}

// matchFlags are the flags of every command that plays matches.
type matchFlags struct {
	botFlags
	mapFile  string
	seed     uint64
	turns    int
	settings []string
}

func (f *matchFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Uint64Var(&f.seed, "seed", 0, "the random seed for the map and the match id (default: a new one)")
	flags.StringVar(&f.mapFile, "map", "", "play on the map in this `FILE` or folder, or on the built-in map of that name")
	flags.IntVar(&f.turns, "turns", 0, "the maximum number of turns (default: set by the game)")
	flags.StringArrayVar(&f.settings, "set", nil, "change a game setting, as `KEY=VALUE`; may be repeated")
	f.botFlags.register(cmd)
}

// newSeed returns a random seed that is short enough to type again.
func newSeed() uint64 { return rand.Uint64N(1_000_000_000) }

func (f *matchFlags) plan(cmd *cobra.Command, botArgs []string) (*localmatch.Plan, error) {
	plan, err := f.botFlags.plan(cmd, botArgs)
	if err != nil {
		return nil, err
	}
	plan.MapName = f.mapFile
	plan.Options = engine.Options{Seats: len(botArgs), Seed: f.seed, MaxTurns: f.turns}
	given := cmd.Flags().Changed
	if !given("seed") {
		plan.Options.Seed = newSeed()
	}
	switch {
	case given("turns") && f.turns < 1:
		return nil, usagef("--turns must be 1 or more")
	case given("map") && f.mapFile == "":
		return nil, usagef("--map needs a file's name")
	}
	plan.Options.Settings, err = parseSettings(f.settings)
	if err != nil {
		return nil, err
	}
	plan.Options.Map, err = readGameMap(plan.Game, f.mapFile, cmd.ErrOrStderr())
	return plan, err
}

func parseSettings(given []string) (map[string]string, error) {
	settings := map[string]string{}
	for _, setting := range given {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, usagef("--set takes KEY=VALUE, such as spawn_cost=2, not %q", setting)
		}
		settings[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	return settings, nil
}
