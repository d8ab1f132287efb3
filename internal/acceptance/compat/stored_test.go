package compat

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/internal/evolve"
	"github.com/aicodebattle/acb/internal/operator/admin"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
)

func TestADataFolderOpensWithNothingLost(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		a := reopen(t, release, dataFolder)
		keys, err := a.Public.List(t.Context(), "data/")
		must(t, err)
		for _, key := range keys {
			must(t, a.Public.Delete(t.Context(), key))
		}
		must(t, admin.Rebuild(t.Context(), a.Env, evolve.Republish))
		a.checkNothingIsLost(release)
	})
}

func TestABackupRestoresWithNothingLost(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		a, path := reopen(t, release, ""), filepath.Join(release, backupFile)
		archive, err := admin.OpenBackup(t.Context(), path, admin.KeyPath(path))
		must(t, err)
		defer archive.Close()
		must(t, archive.Restore(t.Context(), a.Env, false, evolve.Republish))
		a.checkNothingIsLost(release)
	})
}

// checkNothingIsLost checks that the files which this acb has just written contain all that the release published.
// It also checks the totals, and that the release's credentials still work.
func (a *manualArena) checkNothingIsLost(release string) {
	t, ctx := a.t, a.t.Context()
	public := os.DirFS(filepath.Join(release, dataFolder, "public"))
	must(t, fs.WalkDir(public, ".", func(key string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		recorded, _ := fs.ReadFile(public, key)
		current, err := a.Public.Get(ctx, key)
		if err != nil {
			t.Error(err)
		} else if lost := lostFrom(decode(t, recorded), decode(t, current)); lost != "" {
			t.Error(key, lost)
		}
		return nil
	}))

	found, err := a.Store.Recompute(ctx, false)
	must(t, err)
	if found.Matches == 0 || found.WrongBots+found.WrongMatches > 0 {
		t.Errorf("recomputing found %+v", found)
	}
	if status := a.call("GET /api/status/"+userBotName, nil); status["endpoint_url"] != userBotURL {
		t.Errorf("with the owner's secret, the status is %v", status)
	}
	_, err = a.Store.WorkerByKey(ctx, workerKey)
	must(t, err)
}

func decode(t *testing.T, data []byte) (value any) {
	if text, err := gz.Unpack(data); err == nil {
		data = text
	}
	must(t, json.Unmarshal(data, &value))
	return value
}

// lostFrom describes the first value of recorded that current lacks, or returns "". current may have more keys.
func lostFrom(recorded, current any) string {
	switch recorded := recorded.(type) {
	case map[string]any:
		current, _ := current.(map[string]any)
		for key, value := range recorded {
			if kept, ok := current[key]; !ok {
				return "." + key + " is gone"
			} else if lost := lostFrom(value, kept); lost != "" {
				return "." + key + lost
			}
		}
	case []any:
		current, ok := current.([]any)
		if !ok || len(current) != len(recorded) {
			return fmt.Sprintf(" had %d entries, and has %d", len(recorded), len(current))
		}
		for i := range recorded {
			if lost := lostFrom(recorded[i], current[i]); lost != "" {
				return fmt.Sprintf("[%d]%s", i, lost)
			}
		}
	default:
		if recorded != current {
			return fmt.Sprintf(" was %v, and is %v", recorded, current)
		}
	}
	return ""
}

func TestMatchesResumeFromTheirCheckpoints(t *testing.T) {
	skipIfShort(t)
	eachRelease(t, func(t *testing.T, release string) {
		a, ctx := reopen(t, release, dataFolder), t.Context()
		open, err := a.Store.OpenMatches(ctx)
		must(t, err)
		savedTurns := map[string]int{}
		for _, m := range open {
			_, last, err := checkpoint.Latest(ctx, a.Private, m.ID, 0)
			must(t, err)
			savedTurns[m.ID] = last.NextTurn()
		}
		a.resumeMatches()

		var games []string
		hostedPlayed := false
		for id, saved := range savedTurns {
			compressed, err := a.Public.Get(ctx, published.ReplayKey(id))
			must(t, err)
			current := parseReplay(t, compressed)
			must(t, current.Verify())
			recorded := parseReplay(t, read(t, release, replayFolder, current.Game+"-"+id+".json.gz"))
			if len(current.Turns) <= saved || !reflect.DeepEqual(current.Turns[:saved], recorded.Turns[:saved]) {
				t.Errorf("%s does not continue from its %d saved turns", id, saved)
			}
			for seat, player := range current.Players {
				// A module may miss a turn on a busy machine, but one that cannot be run misses every turn.
				hostedPlayed = hostedPlayed || player.Evolved
				if current.Calls[seat].Crashed {
					t.Errorf("%s crashed in %s: %v", player.Name, id, current.Calls[seat].Failures)
				}
			}
			games = append(games, current.Game)
		}
		if missed := without(releasedGames, games); len(missed) > 0 || !hostedPlayed {
			t.Errorf("no match of %v was resumed; an evolved bot played: %v", missed, hostedPlayed)
		}
	})
}

func parseReplay(t *testing.T, compressed []byte) *replay.Replay {
	text, err := gz.Unpack(compressed)
	must(t, err)
	r, err := replay.Parse(text)
	must(t, err)
	return r
}

func without(all, some []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(some, s) })
}

func TestReplaysVerifyAndLoseNothing(t *testing.T) {
	skipIfShort(t)
	eachRelease(t, func(t *testing.T, release string) {
		paths, _ := filepath.Glob(filepath.Join(release, replayFolder, "*"))
		var games []string
		for _, path := range paths {
			acb(t, "replay", "verify", path)
			r := parseReplay(t, read(t, path))
			again, err := json.Marshal(r)
			must(t, err)
			if lost := lostFrom(decode(t, read(t, path)), decode(t, again)); lost != "" {
				t.Error(path, lost)
			}
			games = append(games, r.Game)
		}
		if missed := without(releasedGames, games); len(missed) > 0 {
			t.Errorf("there is no replay of %v", missed)
		}
	})
}

func TestMapsCanBePlayed(t *testing.T) {
	skipIfShort(t)
	eachRelease(t, func(t *testing.T, release string) {
		for game, bots := range map[string]string{"grid": "random random", "cube": "drifter drifter", "chase": "rabbit"} {
			acb(t, append(strings.Fields("play --turns 3 --game "+game+" "+bots), "--map", filepath.Join(release, mapFolder, game+".json"))...)
		}
	})
}
