//go:build cloud

package cloudtest

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
	"github.com/aicodebattle/acb/layers/blob/blobtest"
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/store/storetest"
)

const chunkTurns = 20

// story is one arena's life. Each part goes on from the one before.
type story struct {
	*rig
	bots  [2]owned
	match string
	// killAt is the turn at which play is killed, once, or 0.
	killAt atomic.Int32
	alerts chan string
}

func TestArena(t *testing.T) {
	s := &story{rig: deploy(t, "--chunk-turns", fmt.Sprint(chunkTurns)), alerts: make(chan string, 100)}
	t.Setenv("ACB_ALERT_WEBHOOK", "")
	webhook := listen(t, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		text, _ := io.ReadAll(r.Body)
		s.alerts <- string(text)
	}))
	s.aws.edit(func() { s.aws.parameters[deployment.AlertWebhook] = webhook })
	s.setHouse(t, "suspend")
	for i, name := range []string{"gatherer", "guardian"} {
		s.bots[i] = s.register(t, "my-"+name, s.stateless(name))
	}
	for _, part := range []struct {
		name string
		run  func(*testing.T)
	}{
		{"a match survives a killed chunk", s.aMatchSurvivesAKill},
		{"its replay is that of acb play", s.theReplayIsThatOfPlay},
		{"it is given commentary and a note", s.itIsGivenItsStory},
		{"the Worker serves pages", s.servesPages},
		{"the Worker serves files", s.servesFiles},
		{"the Worker passes the API on", s.passesTheAPIOn},
		{"the Worker guards the database", s.guardsTheDatabase},
		{"the catch requeues a match, which a house bot plays at its URL", s.theCatchRequeues},
		{"a worker plays a match", s.aWorkerPlays},
		{"a stored module plays through hostbot", s.aStoredModulePlays},
		{"status and alerts", s.statusAndAlerts},
		{"a backup restores", s.aBackupRestores},
		{"the store's contract on D1", func(t *testing.T) {
			storetest.Run(t, func(*testing.T) database.DB { return s.cloud.Database(s.aws.config()) })
		}},
		{"the files' contract on R2", func(t *testing.T) { blobtest.Run(t, s.env.Private) }},
		{"teardown", s.teardown},
	} {
		t.Run(part.name, part.run)
	}
}

var matchIDField = regexp.MustCompile(`"match_id":"[^"]*"`)

// stateless is a house strategy whose reply follows from the position alone.
func (s *story) stateless(name string) strategyFunc {
	return func(dst []byte, _ string, request []byte) ([]byte, error) {
		if turn := s.killAt.Load(); turn > 0 && strings.Contains(string(request), fmt.Sprintf(`"turn":%d,`, turn)) && s.killAt.CompareAndSwap(turn, 0) {
			s.lambda("play").kill()
		}
		bot, _ := house.New(name)
		return bot.Turn(dst, "", matchIDField.ReplaceAll(request, []byte(`"match_id":"m"`)))
	}
}

// start runs matchmake, and shortens the one match that it starts to four chunks.
func (s *story) start(t *testing.T) *store.OpenMatch {
	s.tick(t, "matchmake")
	s.sql(t, "UPDATE open_matches SET header = json_set(header, '$.config.max_turns', json(?))", fmt.Sprint(4*chunkTurns))
	open, err := s.env.Store.OpenMatches(t.Context())
	if err != nil || len(open) != 1 {
		t.Fatalf("%d matches are open (%v)", len(open), err)
	}
	return open[0]
}

func (r *rig) sql(t testing.TB, text string, args ...any) {
	_, err := r.cloud.Database(r.aws.config()).Batch(t.Context(), database.SQL(text, args...))
	must(t, err)
}

func (r *rig) replay(t testing.TB, matchID string) (played replay.Replay) {
	served := call(t, "GET", r.site+"/"+published.ReplayKey(matchID), "", "Accept-Encoding", "gzip")
	equal(t, "the replay's status", served.status, http.StatusOK)
	must(t, gz.Unmarshal([]byte(served.body), &played))
	for seat, calls := range played.Calls {
		equal(t, played.Players[seat].Name+"'s failures", asJSON(calls.Failures), "[]")
	}
	return played
}

// settled is how a history ends, whatever steps follow settle.
func settled(t testing.TB, history, beginning string) {
	t.Helper()
	if !strings.HasPrefix(history, beginning) || !strings.Contains(history, " settle ") || !strings.HasSuffix(history, "SUCCEEDED") {
		t.Fatalf("the execution went: %s\nwant: %s … SUCCEEDED", history, beginning)
	}
}

func (s *story) aMatchSurvivesAKill(t *testing.T) {
	s.match = s.start(t).ID
	s.killAt.Store(chunkTurns + 5)
	settled(t, s.execute(t), "play finished? play retry finished? play finished? play finished? settle")

	matches, err := s.env.Store.LatestMatches(t.Context(), 10)
	if err != nil || len(matches) != 1 || matches[0].ID != s.match || matches[0].Unrated != "" {
		t.Fatalf("D1 holds %s (%v)", asJSON(matches), err)
	}
	left, err := s.env.Private.List(t.Context(), "checkpoints/")
	must(t, err)
	equal(t, "the checkpoints left", len(left), 0)

	s.tick(t, "index")
	board := decode[published.Leaderboard](t, call(t, "GET", s.site+"/data/leaderboard.json", "").body)
	equal(t, "the leaderboard's length", len(board.Entries), 2)
	for _, entry := range board.Entries {
		equal(t, entry.Name, fmt.Sprint(entry.Owner, " ", entry.Games), "Zoë 名 1")
	}
}

func (s *story) theReplayIsThatOfPlay(t *testing.T) {
	inCloud, dir := s.replay(t, s.match), t.TempDir()
	mapFile, out := filepath.Join(dir, "map.json"), filepath.Join(dir, "replay.json")
	must(t, os.WriteFile(mapFile, inCloud.Map, 0o600))
	args := []string{"play", "--map", mapFile, "--turns", fmt.Sprint(4 * chunkTurns), "--out", out}
	for _, player := range inCloud.Players {
		for _, bot := range s.bots {
			if bot.id == player.BotID {
				args = append(args, bot.url+"#secret="+bot.secret)
			}
		}
	}
	acb(t, 0, args...)
	text, err := os.ReadFile(out)
	must(t, err)
	atHome := decode[replay.Replay](t, string(text))
	equal(t, "the number of turns", len(inCloud.Turns), 4*chunkTurns)
	equal(t, "the turns", asJSON(inCloud.Turns), asJSON(atHome.Turns))
	equal(t, "the result", asJSON(inCloud.Result), asJSON(atHome.Result))
}

func (s *story) theCatchRequeues(t *testing.T) {
	acb(t, 0, "admin", "suspend", s.bots[1].id, "--cloud")
	acb(t, 0, "admin", "restore", "swarm", "--cloud")
	s.challenge(t, s.bots[0], "swarm")
	id := s.start(t).ID
	s.sql(t, "UPDATE open_matches SET header = json_set(header, '$.game', 'chess')")
	equal(t, "the execution", s.execute(t), "play retry retry requeue failed FAILED")
	m, err := s.env.Store.OpenMatch(t.Context(), id)
	must(t, err)
	equal(t, "the match's state", m.State, store.Queued)
	contains(t, acb(t, 0, "admin", "matches", "--cloud"), "chess")

	s.sql(t, "UPDATE open_matches SET header = json_set(header, '$.game', 'grid')")
	equal(t, "the attempt", s.start(t).Attempt, 2)
	settled(t, s.execute(t), "play finished?")
	s.replay(t, id)
	equal(t, "the house bot's Lambda having run", s.lambda("house-swarm").pid() > 0, true)
}

func (s *story) aWorkerPlays(t *testing.T) {
	key := decode[map[string]string](t, acb(t, 0, "admin", "worker", "add", "spare", "--cloud", "--json"))["key"]
	t.Setenv("ACB_WORKER_KEY", key)
	equal(t, "an idle poll", call(t, "GET", s.site+"/api/jobs/next?free=1", "", "Authorization", "Bearer "+key).status, http.StatusNoContent)
	id := s.start(t).ID

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	exit := make(chan int, 1)
	go func() {
		exit <- acbtest.Run(ctx, t, []string{"worker", "--arena", s.site, "--slots", "1"}, io.Discard, t.Output())
	}()
	for started := false; !started; time.Sleep(50 * time.Millisecond) {
		s.aws.edit(func() { started = len(s.aws.waiting) > 0 })
		if len(exit) > 0 {
			t.Fatal("the worker has ended")
		}
	}
	stop()
	<-exit
	settled(t, s.execute(t), "play finished? settle")
	s.replay(t, id)
}

func (s *story) statusAndAlerts(t *testing.T) {
	s.setHouse(t, "suspend")
	s.setHouse(t, "restore")
	s.tick(t, "reap")
	s.tick(t, "healthcheck")
	acb(t, 0, "cloud", "status")
	equal(t, "the number of alerts", len(s.alerts), 0)

	s.cf.edit(func() { s.cf.rowsWritten = 80_000 })
	s.tick(t, "healthcheck")
	s.tick(t, "healthcheck")
	if len(s.alerts) != 1 {
		t.Fatalf("%d alerts went out at 80%%", len(s.alerts))
	}
	contains(t, <-s.alerts, "D1 rows written today. 80000 of 100000 (80%)")
	status := decode[struct{ Checks []object }](t, acb(t, 1, "cloud", "status", "--json"))
	for _, check := range status.Checks {
		equal(t, asJSON(check), check["ok"], any(check["name"] != "D1 rows written today"))
	}
}

func (s *story) aBackupRestores(t *testing.T) {
	file, before := filepath.Join(t.TempDir(), "arena.zip"), s.replay(t, s.match)
	contains(t, acb(t, 0, "admin", "backup", file, "--cloud"), "4 matches and 4 replays")
	acb(t, 0, "admin", "restore-backup", file, "--replace", "--cloud")
	acb(t, 0, "admin", "recompute", "--check", "--cloud")
	equal(t, "the replay", asJSON(s.replay(t, s.match)), asJSON(before))
	acb(t, 0, "cloud", "link")
	bots, err := s.env.Store.Bots(t.Context(), "", 1000)
	must(t, err)
	equal(t, "the number of bots after a second link", len(bots), len(s.env.House)+len(s.bots)+1)
	modules, err := s.env.Private.List(t.Context(), evolved.ModuleFolder)
	must(t, err)
	equal(t, "the number of modules", len(modules), 1)
}

func (s *story) teardown(t *testing.T) {
	contains(t, acb(t, 1, "cloud", "teardown", "--delete-all-data"), "still deployed")
	s.aws.edit(func() {
		for _, parameter := range s.aws.tp.ofType("SSM::Parameter") {
			delete(s.aws.parameters, s.aws.tp.text(parameter["Name"]))
		}
	})
	acb(t, 0, "cloud", "teardown", "--delete-all-data")
	left := s.cf.all()
	maps.DeleteFunc(left, func(path string, _ object) bool { return path == "workers/subdomain" })
	equal(t, "what is left", names(s.aws.all())+names(left), "")
	files, err := s.env.Public.List(t.Context(), "")
	must(t, err)
	equal(t, "the files left", len(files), 0)
}
