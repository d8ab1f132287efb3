package registry

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/site"
)

const root, enginePath = "../../../", "github.com/aicodebattle/acb/engine/"

func TestEveryGameIsComplete(t *testing.T) {
	checks := map[string]func(*testing.T, engine.Info){
		"imports no other game": importsNoOtherGame,
		"has a house bot":       hasHouseBot,
		"has a renderer":        hasRenderer,
		"has a page of docs":    hasManual,
	}
	for _, game := range games.All() {
		for name, check := range checks {
			t.Run(game.Info().Name+" "+name, func(t *testing.T) { check(t, game.Info()) })
		}
	}
}

func TestEveryFolderOfEngineIsARegisteredGame(t *testing.T) {
	entries, err := os.ReadDir(root + "engine")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if _, err := games.Lookup(entry.Name()); err != nil && entry.IsDir() && entry.Name() != "internal" {
			t.Errorf("add engine/%s to All in layers/games", entry.Name())
		}
	}
}

func importsNoOtherGame(t *testing.T, game engine.Info) {
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-test", "-f", `{{join .Imports " "}}`, enginePath+game.Name+"/...")
	list.Stderr = t.Output()
	imports, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, imported := range strings.Fields(string(imports)) {
		below, inEngine := strings.CutPrefix(imported, enginePath)
		folder, _, _ := strings.Cut(below, "/")
		if _, err := games.Lookup(folder); inEngine && err == nil && folder != game.Name {
			t.Errorf("it imports %s: move what the games share to engine/internal", imported)
		}
	}
}

func hasHouseBot(t *testing.T, game engine.Info) {
	if !slices.ContainsFunc(roster.New(), func(bot botcall.HouseBot) bool { return bot.Game == game.Name }) {
		t.Error("add one to bots/roster")
	}
}

func hasRenderer(t *testing.T, game engine.Info) {
	if _, err := os.Stat(root + "site/src/games/" + game.Name + "/renderer.ts"); err != nil {
		t.Errorf("write one: %v", err)
	}
}

func hasManual(t *testing.T, game engine.Info) {
	page := strings.TrimSuffix(path.Base(game.Manual), ".md")
	answer := httptest.NewRecorder()
	site.Handler().ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/manual/pages/"+page+".json", nil))
	if _, err := os.Stat(root + game.Manual); err != nil || answer.Code != http.StatusOK {
		t.Errorf("write %q, and run scripts/build-site", game.Manual)
	}
}
