//go:build cloud

package cloudtest

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/store"
)

// playMatchWithAKill has two new bots play a match, and kills the play function once, during the second chunk.
func (a *cloudArena) playMatchWithAKill(t *testing.T) (matchID string, bots []userBot) {
	killPlay := sync.OnceFunc(a.lambda("play").kill)
	for _, name := range []string{"gatherer", "guardian"} {
		bot := registerAt(t, a.site, "my-"+name, strategyFunc(func(dst []byte, botID string, request []byte) ([]byte, error) {
			if strings.Contains(string(request), fmt.Sprintf(`"turn":%d,`, chunkTurns+5)) {
				killPlay()
			}
			return stateless(name)(dst, botID, request)
		}))
		bots = append(bots, bot)
	}
	matchID = a.startMatch(t).ID
	wantSettled(t, a.execute(t), "play finished? play retry finished? play finished? play finished? settle")
	return matchID, bots
}

func TestAMatchSurvivesAKilledChunk(t *testing.T) {
	a := deployIdle(t)
	matchID, _ := a.playMatchWithAKill(t)

	matches, err := a.env.Store.LatestMatches(t.Context(), 10)
	if err != nil || len(matches) != 1 || matches[0].ID != matchID || matches[0].Unrated != "" {
		t.Fatalf("D1 has the matches %s (%v)", asJSON(matches), err)
	}
	left, err := a.env.Private.List(t.Context(), "checkpoints/")
	must(t, err)
	equal(t, "the number of checkpoints left", len(left), 0)

	a.fireTimer(t, "index")
	board := decode[published.Leaderboard](t, call(t, "GET", a.site+"/data/leaderboard.json", "").body)
	equal(t, "the leaderboard's length", len(board.Entries), 2)
	for _, entry := range board.Entries {
		equal(t, entry.Name, fmt.Sprint(entry.Owner, " ", entry.Games), "Zoë 名 1")
	}
}

func TestAnInterruptedMatchHasTheSameReplayAsAcbPlay(t *testing.T) {
	a := deployIdle(t)
	matchID, bots := a.playMatchWithAKill(t)
	inCloud := a.replay(t, matchID)

	dir := t.TempDir()
	mapFile, out := filepath.Join(dir, "map.json"), filepath.Join(dir, "replay.json")
	must(t, os.WriteFile(mapFile, inCloud.Map, 0o600))
	args := []string{"play", "--map", mapFile, "--turns", fmt.Sprint(matchTurns), "--out", out}
	for _, player := range inCloud.Players {
		for _, bot := range bots {
			if bot.id == player.BotID {
				args = append(args, bot.url+"#secret="+bot.secret)
			}
		}
	}
	acb(t, 0, args...)
	text, err := os.ReadFile(out)
	must(t, err)
	local := decode[replay.Replay](t, string(text))
	equal(t, "the number of turns", len(inCloud.Turns), matchTurns)
	equal(t, "the turns", asJSON(inCloud.Turns), asJSON(local.Turns))
	equal(t, "the result", asJSON(inCloud.Result), asJSON(local.Result))
}

func TestAFailedMatchIsRequeuedAndAHouseBotPlaysItAtItsURL(t *testing.T) {
	a := deployIdle(t)
	acb(t, 0, "admin", "restore", "swarm", "--cloud")
	a.challenge(t, a.registerCopy(t, "gatherer"), "swarm")
	id := a.startMatch(t).ID
	a.sql(t, "UPDATE open_matches SET header = json_set(header, '$.game', 'chess')")
	equal(t, "the execution", a.execute(t), "play retry retry requeue failed FAILED")
	m, err := a.env.Store.OpenMatch(t.Context(), id)
	must(t, err)
	equal(t, "the match's state", m.State, store.Queued)
	contains(t, acb(t, 0, "admin", "matches", "--cloud"), "chess")

	a.sql(t, "UPDATE open_matches SET header = json_set(header, '$.game', 'grid')")
	equal(t, "the attempt", a.startMatch(t).Attempt, 2)
	wantSettled(t, a.execute(t), "play finished?")
	a.replay(t, id)
	equal(t, "whether the house bot's Lambda ran", a.lambda("house-swarm").pid() > 0, true)
}

// startWorker runs `acb worker` until stop is called or the test ends. exited is closed when the process has ended.
func startWorker(t *testing.T, arenaURL, key string) (stop func(), exited <-chan struct{}) {
	t.Setenv("ACB_WORKER_KEY", key)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan struct{})
	go func() {
		defer close(done)
		acbtest.Run(ctx, t, []string{"worker", "--arena", arenaURL, "--slots", "1"}, io.Discard, t.Output())
	}()
	stop = func() {
		cancel()
		<-done
	}
	t.Cleanup(stop)
	return stop, done
}

func TestAWorkerPlaysAMatch(t *testing.T) {
	a := deployIdle(t)
	a.registerCopy(t, "gatherer")
	a.registerCopy(t, "guardian")
	key := decode[map[string]string](t, acb(t, 0, "admin", "worker", "add", "spare", "--cloud", "--json"))["key"]
	// After this poll, matchmake leaves the next match for the worker.
	idle := call(t, "GET", a.site+"/api/jobs/next?free=1", "", "Authorization", "Bearer "+key)
	equal(t, "the status of an idle poll", idle.status, http.StatusNoContent)
	id := a.startMatch(t).ID

	stop, exited := startWorker(t, a.site, key)
	for !a.aws.hasWaitingExecution() {
		select {
		case <-exited:
			t.Fatal("the worker exited before it finished the match")
		case <-time.After(50 * time.Millisecond):
		}
	}
	stop()
	wantSettled(t, a.execute(t), "play finished? settle")
	a.replay(t, id)
}
