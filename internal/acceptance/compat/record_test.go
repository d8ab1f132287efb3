package compat

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/internal/evolve"
	"github.com/aicodebattle/acb/internal/operator/admin"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

var recording = flag.String("record", "", "record this acb as testdata/release-`NUMBER`, which must be new")

func TestRecord(t *testing.T) {
	if *recording == "" {
		t.Skip("only for -record")
	}
	release := filepath.Join("testdata", "release-"+*recording)
	must(t, os.Mkdir(release, 0o755))
	write := func(data []byte, path ...string) {
		name := filepath.Join(release, filepath.Join(path...))
		must(t, os.MkdirAll(filepath.Dir(name), 0o755))
		must(t, os.WriteFile(name, data, 0o644))
	}
	write([]byte(strings.Join(surface(t), "\n")+"\n"), surfaceFile)

	data := filepath.Join(release, dataFolder)
	a, hosted := evolveUntilHosted(t, data)
	a.fillWithActivity(hosted)
	_, err := admin.Backup(t.Context(), a.Env, filepath.Join(release, backupFile))
	must(t, err)
	must(t, a.close())
	// These are caches, of tens of megabytes.
	must(t, os.RemoveAll(filepath.Join(data, "evolve")))
	must(t, os.RemoveAll(filepath.Join(data, "private", evolved.CodeFolder)))
	// Keep only one map of each format, as a sample of the library.
	library, _ := filepath.Glob(filepath.Join(data, "public", "maps", "p[0-9]-*.json"))
	for _, path := range library {
		if !strings.HasSuffix(path, "-001.json") {
			must(t, os.Remove(path))
		}
	}
	write([]byte(a.now.Format(time.RFC3339)+"\n"), clockFile)

	// Record the replays of the matches in progress, so that a test can compare each checkpoint with the same match's turns.
	a = reopen(t, release, dataFolder)
	for _, ref := range a.resumeMatches() {
		m, err := a.Store.Match(t.Context(), ref.MatchID)
		must(t, err)
		compressed, err := a.Public.Get(t.Context(), published.ReplayKey(m.ID))
		must(t, err)
		write(compressed, replayFolder, m.Game+"-"+m.ID+".json.gz")
	}
	write([]byte(acb(t, "map", "new", "--seed", "1")), mapFolder, "grid.json")
	write([]byte(`{"playerStartPositions":[{"x":0,"y":0,"z":0},{"x":2,"y":1,"z":2}]}`+"\n"), mapFolder, "cube.json")
	write(read(t, data, "public", "maps", "warren.json"), mapFolder, "chase.json")
}

// evolveUntilHosted needs the jail, and Rust for WebAssembly. It removes Go from the PATH, because a Go module takes megabytes.
func evolveUntilHosted(t *testing.T, data string) (a *manualArena, hosted *store.Bot) {
	t.Setenv("PATH", strings.Join(slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(folder string) bool {
		_, err := exec.LookPath(filepath.Join(folder, "go"))
		return err == nil
	}), string(filepath.ListSeparator)))
	for range 5 {
		acb(t, "evolve", "--data", data, "--model", "mutate", "--cycles", "1", "--seed", "1", "--addr", "127.0.0.1:0")
		a = openArena(t, data, time.Now().UTC().Truncate(time.Second))
		must(t, a.Store.EachBot(t.Context(), func(bot *store.Bot) error {
			if bot.URL == evolved.Stored {
				hosted = bot
			}
			return nil
		}))
		if hosted != nil {
			return a, hosted
		}
		must(t, a.close())
	}
	t.Fatal("no bot was released as WebAssembly")
	return nil, nil
}

// fillWithActivity puts a row in every table, and stops with a match of each game in progress.
func (a *manualArena) fillWithActivity(hosted *store.Bot) {
	t, ctx := a.t, a.t.Context()
	a.DailyMatches = 1_000_000
	must(t, a.SeedHouse(ctx, arena.InProcess))
	must(t, a.Store.AddWorker(ctx, "spare", workerKey))
	id := a.call("POST /api/register", map[string]any{"name": userBotName, "endpoint_url": userBotURL, "owner": "Åda “A” L", "secret": userSecret})["bot_id"]

	a.call("POST /api/challenge", map[string]any{"bot_id": id, "opponents": []string{"swarm", "hunter"}})
	for _, ref := range a.matchmake() {
		functions.Execute(ctx, a.Env, ref)
	}
	a.call("POST /api/update", map[string]any{"bot_id": id, "new_version": true})
	latest, err := a.Store.LatestMatches(ctx, 1)
	must(t, err)
	note := a.call("POST /api/feedback", map[string]any{"match_id": latest[0].ID, "turn": 1, "type": "idea", "body": "Hold <the> core & wait"})
	a.call("POST /api/feedback/"+note["feedback_id"].(string)+"/upvote", nil)

	// Suspend the grid's house bots, because matchmake would start their matches before those of the other games.
	eachGridHouseBot := func(change func(context.Context, *arena.Env, string) (*store.Bot, error)) {
		for _, name := range a.House.Names("grid") {
			_, err := change(ctx, a.Env, name)
			must(t, err)
		}
	}
	eachGridHouseBot(admin.Suspend)
	a.now = a.now.Add(time.Minute)
	a.HouseGap = 0
	a.call("POST /api/challenge", map[string]any{"bot_id": id, "opponents": []string{hosted.ID}})
	for _, ref := range a.matchmake() {
		m, err := a.Store.OpenMatch(ctx, ref.MatchID)
		must(t, err)
		a.ChunkTurns = 20
		if m.Header.Game == "cube" {
			a.ChunkTurns = 1 // A cube match may end after six turns.
		}
		for range 2 {
			ref, err = functions.Named("play").Step(ctx, a.Env, ref)
			must(t, err)
		}
	}
	eachGridHouseBot(admin.Reinstate)
	must(t, admin.Rebuild(ctx, a.Env, evolve.Republish))
}
