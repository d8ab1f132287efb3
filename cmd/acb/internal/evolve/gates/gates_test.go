//go:build evolve

package gates

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/cmd/acb/internal/evolve/forge"
)

var smithy *forge.Forge

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "acb gates ")
	if err == nil {
		smithy, err = forge.Open(context.Background(), filepath.Join(dir, "work"))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(dir)
	m.Run()
}

func TestEveryStarterPasses(t *testing.T) {
	for _, kit := range bots.Kits() {
		t.Run(kit.Language, func(t *testing.T) {
			files, _ := kit.Files(bots.Starter)
			program, results, err := Check(t.Context(), smithy, kit.Language, string(files[kit.StrategyFile]))
			if err != nil || program == nil || len(results) != 3 {
				t.Fatal(results, err)
			}
		})
	}
}
