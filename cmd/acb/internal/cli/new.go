package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/bots"
)

var languageAliases = map[string]string{"py": "python", "python3": "python", "golang": "go", "rs": "rust", "ts": "typescript"}

func kitLanguages() (languages []string) {
	for _, kit := range bots.Kits() {
		languages = append(languages, kit.Language)
	}
	return languages
}

func newCommand() *cobra.Command {
	var strategy string
	languages := kitLanguages()
	cmd := &cobra.Command{
		Use:     "new LANGUAGE DIR",
		Short:   "Write a starter kit: " + strings.Join(languages, ", "),
		Example: "  acb new python mybot\n  acb new java mybot --from hunter",
		Args:    exactly(2, "a LANGUAGE and a DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			language, folder := strings.ToLower(args[0]), args[1]
			index := slices.Index(languages, cmp.Or(languageAliases[language], language))
			if index < 0 {
				return usagef("there is no kit for %q; the languages are %s", args[0], strings.Join(languages, ", "))
			}
			if folder == "" {
				return usagef("DIR is empty; name a folder, or . for this one")
			}
			kit := bots.Kits()[index]
			files, err := kit.Files(strings.ToLower(strategy))
			if err != nil {
				return usageError{err}
			}
			if err := writeKit(folder, files); err != nil {
				return err
			}
			build := strings.ReplaceAll(kit.Build, " && ", "\n  ") // Windows PowerShell has no &&.
			steps := slices.DeleteFunc([]string{
				"cd " + shellWord(folder), build, fmt.Sprintf("acb play %q gatherer --out match.json.gz", "exec:"+kit.Run),
				"acb replay view match.json.gz",
			}, func(step string) bool { return step == "" })
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote a %s kit. See it play:\n\n  %s\n\nThen edit %s. README.md has the rest.\n",
				kit.Language, strings.Join(steps, "\n  "), kit.StrategyFile)
			return nil
		},
	}
	cmd.Flags().StringVar(&strategy, "from", bots.Starter, "start from the house bot written in this language; in Go, from any")
	return cmd
}

// writeKit takes a folder that holds other things, such as a fresh clone, but replaces none of them.
func writeKit(folder string, files map[string][]byte) error {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		path := filepath.Join(folder, name)
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists already, so nothing was written; choose a new or empty folder", shellWord(path))
		} else if !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot write a kit in %s: %w", shellWord(folder), err)
		}
	}
	for _, name := range names {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, files[name], 0o644); err != nil {
			return err
		}
	}
	return nil
}
