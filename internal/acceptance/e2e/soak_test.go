//go:build unix

package e2e

import (
	"encoding/json"
	"flag"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	gamelist "github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/store"
)

var kills = flag.Int("kills", 6, "how many times the soak test kills the server or a worker")

func TestSoak(t *testing.T) {
	h := newHarness(t, 40, 0)
	const flags = "--capacity=2 --chunk-turns=60 --stale-after=3s"
	starts := []func() *exec.Cmd{func() *exec.Cmd { return h.serve(flags) }, h.worker, h.worker}
	processes := []*exec.Cmd{starts[0](), starts[1](), starts[2]()}
	h.waitUntil("a match starts", func() bool { return len(h.openMatches()) > 0 })
	random := rand.New(rand.NewPCG(1, 0))
	for kill := range *kills {
		time.Sleep(time.Duration(random.IntN(2500)) * time.Millisecond)
		if kill%8 == 7 {
			// Wait long enough for reap to find the killed workers' matches, since each restart of the server resets their timeouts.
			time.Sleep(5 * time.Second)
		}
		victim := []int{0, 1, 0, 2}[kill%4]
		h.stop(processes[victim], syscall.SIGKILL)
		processes[victim] = starts[victim]()
	}

	// With a budget of 0, the open matches are finished and no new one starts.
	h.stop(processes[0], syscall.SIGKILL)
	h.serve(flags + " --daily-matches=0")
	h.waitUntil("every match is finished and published", func() bool {
		open := h.openMatches()
		changes, err := h.Store.Changes(t.Context(), 1)
		h.must(err)
		checkpoints, err := h.Private.List(t.Context(), "checkpoints/")
		h.must(err)
		return len(open)+len(changes)+len(checkpoints) == 0
	})
	matches := h.checkMatches()
	t.Logf("%d kills, %d matches, %d leases, %d requeued", *kills+1, matches, strings.Count(h.log(), "match leased"), strings.Count(h.log(), "match requeued"))
}

// checkMatches checks that each match in which a bot received a turn was counted once. It returns the number of matches.
func (h *harness) checkMatches() int {
	matches, err := h.Store.MatchesAfter(h.Context(), 0, 1<<30)
	h.must(err)
	games, settled := map[string]int{}, map[string]bool{}
	for _, m := range matches {
		compressed, err := h.Public.Get(h.Context(), published.ReplayKey(m.ID))
		h.must(err)
		var played replay.Replay
		h.must(gz.Unmarshal(compressed, &played))
		h.must(played.Verify())
		for seat, s := range m.Seats {
			games[s.BotID]++
			if s.Place != played.Result.Places[seat] || s.Crashed {
				h.Errorf("%s: %+v does not agree with %+v", m.ID, s, played.Result)
			}
		}
		settled[m.ID] = true
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for seat := range h.requestedTurns {
		if !settled[seat[0]] {
			h.Errorf("%s was played and is lost", seat[0])
		}
	}
	var board published.Leaderboard
	for _, game := range gamelist.All() {
		data, err := h.Public.Get(h.Context(), published.LeaderboardKey(game.Info().Name))
		h.must(err)
		var own published.Leaderboard
		h.must(json.Unmarshal(data, &own))
		board.Entries = append(board.Entries, own.Entries...)
	}
	for _, entry := range board.Entries {
		if entry.Games != games[entry.BotID] {
			h.Errorf("%s is shown with %d games, and played %d", entry.Name, entry.Games, games[entry.BotID])
		}
	}
	found, err := h.Store.Recompute(h.Context(), false)
	if err != nil || found.WrongBots+found.WrongMatches > 0 || len(board.Entries) != len(games) || len(matches) == 0 {
		h.Errorf("%d of %d bots are ranked, and recomputing returned %+v, %v", len(board.Entries), len(games), found, err)
	}
	return len(matches)
}

func TestAMatchContinuesAfterItsWorkerOrServerIsStopped(t *testing.T) {
	h := newHarness(t, 1, 4*time.Millisecond)
	turns := func() (asked []int) {
		h.mu.Lock()
		defer h.mu.Unlock()
		for _, more := range h.requestedTurns {
			asked = append(asked, more...)
		}
		return asked
	}
	stopAfterAFewTurns := func(process *exec.Cmd) {
		from := len(turns())
		h.waitUntil("more turns are played", func() bool { return len(turns()) > from+3 })
		h.stop(process, syscall.SIGTERM)
	}
	server := h.serve("--capacity=0 --daily-matches=1")
	for range 2 {
		stopAfterAFewTurns(h.worker())
		if m := h.openMatches()[0]; m.State != store.Queued || m.Failures > 0 {
			t.Fatalf("after a worker stopped, its match is %+v", m)
		}
	}
	h.stop(server, syscall.SIGTERM)
	stopAfterAFewTurns(h.serve("--daily-matches=1"))
	server = h.serve("--daily-matches=1")
	h.waitUntil("the match is settled", func() bool {
		list, _ := h.Public.Get(t.Context(), published.LeaderboardKey("grid"))
		return strings.Contains(string(list), "bot-0")
	})
	h.stop(server, syscall.SIGTERM)

	// After each of the three stops, only the interrupted turn may be requested again.
	asked := turns()
	matches := h.checkMatches()
	if matches != 1 || !slices.IsSorted(asked) || len(asked) > asked[len(asked)-1]+1+3 || strings.Contains(h.log(), secret) {
		t.Errorf("the requested turns were %v\n%s", asked, h.log())
	}
}
