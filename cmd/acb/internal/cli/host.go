package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/native"
	"github.com/aicodebattle/acb/internal/shared/httpserve"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/userfile"
)

type hostFlags struct {
	game, addr, mapFile string
	settings            []string
	options             native.Options
}

func hostCommand() *cobra.Command {
	var f hostFlags
	cmd := &cobra.Command{
		Use:     "host --game G",
		Short:   "Run a game's native server, for clients written for it",
		Long:    hostHelp(),
		Example: "  acb host --game cube\n  acb host --game life --set max_generations=500\n  acb host --game chase --map maps/spiral --set pause=0",
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.game, "game", "", "the game: "+wordList(gameNames(hasNativeServer), "or"))
	flags.StringVar(&f.addr, "addr", "", "the address to listen on (default: 127.0.0.1 and the game's own port)")
	flags.StringVar(&f.mapFile, "map", "", "play "+nativeServersThat(func(p native.Protocol) bool { return p.TakesMap })+
		" on the map in this folder or `FILE`, or on the built-in map of that name (default: a random built-in map)")
	flags.StringArrayVar(&f.settings, "set", nil, "change a setting, as `KEY=VALUE`; may be repeated")
	flags.Uint64Var(&f.options.Seed, "seed", 0, "the random seed for maps, start positions and who moves first (default: a new one)")
	flags.StringVar(&f.options.OutDir, "out-dir", "acb-replays", "save every replay in this `DIR`")
	flags.BoolVar(&f.options.Policy.AllowPrivate, "allow-private-bots", false, "call "+nativeServersThat(func(p native.Protocol) bool { return p.CallsBots })+
		" bots over plain HTTP and at private addresses (default: true on loopback)")
	flags.StringArrayVar(&f.options.Origins, "allow-origin", nil, "let web pages of this `ORIGIN` connect, as well as pages served from this machine; may be repeated")
	return cmd
}

func (f *hostFlags) run(cmd *cobra.Command, _ []string) (err error) {
	protocol, known := native.Protocols[f.game]
	if !known {
		return noNativeServer()
	}
	game, err := games.Lookup(f.game)
	if err != nil {
		return err
	}
	options := f.options
	options.Out = cmd.OutOrStdout()
	options.Warnings = cmd.ErrOrStderr()
	if !cmd.Flags().Changed("seed") {
		options.Seed = newSeed()
	}
	options.Settings, err = parseSettings(f.settings)
	if err != nil {
		return err
	}
	options.Map, err = readGameMap(game, f.mapFile, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	addr := cmp.Or(f.addr, fmt.Sprint("127.0.0.1:", protocol.Port))
	if !cmd.Flags().Changed("allow-private-bots") {
		options.Policy.AllowPrivate = httpserve.IsLoopbackAddr(addr)
	}
	serve, err := protocol.New(options)
	if err != nil && options.Map != nil && !errors.As(err, new(engine.OptionError)) {
		return fmt.Errorf("map %s: %w", f.mapFile, err)
	} else if err != nil {
		return err
	}
	listener, err := httpserve.Listen(addr)
	if err != nil {
		return err
	}
	defer listener.Close()
	if err := makeReplayFolder(options.OutDir); err != nil {
		return err
	}
	address := protocol.Scheme + strings.TrimPrefix(httpserve.URL(listener), "http")
	fmt.Fprintf(options.Out, "%s is listening on %s\nReplays go to %s. Stop it with Ctrl+C.\n", f.game, address, options.OutDir)
	return serve(cmd.Context(), listener)
}

func makeReplayFolder(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return fmt.Errorf("%w: give --out-dir a folder that you can write to", err)
	}
	return userfile.CheckWritable(filepath.Join(path, "game.json.gz"))
}
