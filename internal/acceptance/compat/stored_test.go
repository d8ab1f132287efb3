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

func TestADataFolderOpensWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		a := reopen(t, release, dataFolder)
		keys, err := a.Public.List(t.Context(), "data/")
		must(t, err)
		for _, key := range keys {
			must(t, a.Public.Delete(t.Context(), key))
		}
		must(t, admin.Rebuild(t.Context(), a.Env, evolve.Republish))
		a.checkWhole(release)
	})
}

func TestABackupRestoresWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		a, path := reopen(t, release, ""), filepath.Join(release, backupFile)
		archive, err := admin.OpenBackup(t.Context(), path, admin.KeyPath(path))
		must(t, err)
		defer archive.Close()
		must(t, archive.Restore(t.Context(), a.Env, false, evolve.Republish))
		a.checkWhole(release)
	})
}

// checkWhole finds all that the release published in files that this acb has written afresh, and tries the credentials.
func (a *stoppedArena) checkWhole(release string) {
	t, ctx := a.t, a.t.Context()
	public := os.DirFS(filepath.Join(release, dataFolder, "public"))
	must(t, fs.WalkDir(public, ".", func(key string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		then, _ := fs.ReadFile(public, key)
		now, err := a.Public.Get(ctx, key)
		if err != nil {
			t.Error(err)
		} else if lost := lostFrom(decode(t, then), decode(t, now)); lost != "" {
			t.Error(key, lost)
		}
		return nil
	}))

	found, err := a.Store.Recompute(ctx, false)
	must(t, err)
	if found.Matches == 0 || found.WrongBots+found.WrongMatches > 0 {
		t.Errorf("recomputing found %+v", found)
	}
	if status := a.call("GET /api/status/"+ownBot, nil); status["endpoint_url"] != ownURL {
		t.Errorf("the owner's secret gets %v", status)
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

// lostFrom names the first value of then that now lacks. Now may have more keys.
func lostFrom(then, now any) string {
	switch then := then.(type) {
	case map[string]any:
		now, _ := now.(map[string]any)
		for key, value := range then {
			if kept, ok := now[key]; !ok {
				return "." + key + " is gone"
			} else if lost := lostFrom(value, kept); lost != "" {
				return "." + key + lost
			}
		}
	case []any:
		now, ok := now.([]any)
		if !ok || len(now) != len(then) {
			return fmt.Sprintf(" had %d entries, and has %d", len(then), len(now))
		}
		for i := range then {
			if lost := lostFrom(then[i], now[i]); lost != "" {
				return fmt.Sprintf("[%d]%s", i, lost)
			}
		}
	default:
		if then != now {
			return fmt.Sprintf(" was %v, and is %v", then, now)
		}
	}
	return ""
}

func TestCheckpointsPlayOn(t *testing.T) {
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
		a.playOn()

		var games []string
		hostedPlayed := false
		for id, saved := range savedTurns {
			packed, err := a.Public.Get(ctx, published.ReplayKey(id))
			must(t, err)
			now := parseReplay(t, packed)
			must(t, now.Verify())
			then := parseReplay(t, read(t, release, replayFolder, now.Game+"-"+id+".json.gz"))
			if len(now.Turns) <= saved || !reflect.DeepEqual(now.Turns[:saved], then.Turns[:saved]) {
				t.Errorf("%s does not go on from its %d saved turns", id, saved)
			}
			for seat, player := range now.Players {
				// A module may miss a turn on a busy machine, but one that cannot be run misses all.
				hostedPlayed = hostedPlayed || player.Evolved
				if now.Calls[seat].Crashed {
					t.Errorf("%s crashed in %s: %v", player.Name, id, now.Calls[seat].Failures)
				}
			}
			games = append(games, now.Game)
		}
		if missed := without(releasedGames, games); len(missed) > 0 || !hostedPlayed {
			t.Errorf("no match of %v went on; an evolved bot played: %v", missed, hostedPlayed)
		}
	})
}

func parseReplay(t *testing.T, packed []byte) *replay.Replay {
	text, err := gz.Unpack(packed)
	must(t, err)
	r, err := replay.Parse(text)
	must(t, err)
	return r
}

func without(all, some []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(some, s) })
}

func TestReplaysVerifyAndLoseNothing(t *testing.T) {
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

func TestMapsArePlayed(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		for game, bots := range map[string]string{"grid": "random random", "cube": "drifter drifter", "chase": "rabbit"} {
			acb(t, append(strings.Fields("play --turns 3 --game "+game+" "+bots), "--map", filepath.Join(release, mapFolder, game+".json"))...)
		}
	})
}
