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

var kills = flag.Int("kills", 6, "how often the soak test kills the server or a worker")

func TestSoak(t *testing.T) {
	r := newRig(t, 40, 0)
	const flags = "--capacity=2 --chunk-turns=60 --stale-after=3s"
	starts := []func() *exec.Cmd{func() *exec.Cmd { return r.serve(flags) }, r.worker, r.worker}
	processes := []*exec.Cmd{starts[0](), starts[1](), starts[2]()}
	r.await("a match starts", func() bool { return len(r.open()) > 0 })
	random := rand.New(rand.NewPCG(1, 0))
	for kill := range *kills {
		time.Sleep(time.Duration(random.IntN(2500)) * time.Millisecond)
		if kill%8 == 7 {
			// Long enough for reap to find the dead workers' matches, since each restart gives them a new term.
			time.Sleep(5 * time.Second)
		}
		victim := []int{0, 1, 0, 2}[kill%4]
		r.end(processes[victim], syscall.SIGKILL)
		processes[victim] = starts[victim]()
	}

	// With no budget, what is open is finished and nothing more begins.
	r.end(processes[0], syscall.SIGKILL)
	r.serve(flags + " --daily-matches=0")
	r.await("every match is finished and published", func() bool {
		open := r.open()
		changes, err := r.Store.Changes(t.Context(), 1)
		r.must(err)
		checkpoints, err := r.Private.List(t.Context(), "checkpoints/")
		r.must(err)
		return len(open)+len(changes)+len(checkpoints) == 0
	})
	t.Logf("%d kills, %d matches, %d leases, %d requeued", *kills+1, r.audit(), strings.Count(r.log(), "match leased"), strings.Count(r.log(), "match requeued"))
}

// audit holds that each match that a bot was asked about was counted once, and returns their number.
func (r *rig) audit() int {
	matches, err := r.Store.MatchesAfter(r.Context(), 0, 1<<30)
	r.must(err)
	games, settled := map[string]int{}, map[string]bool{}
	for _, m := range matches {
		packed, err := r.Public.Get(r.Context(), published.ReplayKey(m.ID))
		r.must(err)
		var played replay.Replay
		r.must(gz.Unmarshal(packed, &played))
		r.must(played.Verify())
		for seat, s := range m.Seats {
			games[s.BotID]++
			if s.Place != played.Result.Places[seat] || s.Crashed {
				r.Errorf("%s: %+v does not fit %+v", m.ID, s, played.Result)
			}
		}
		settled[m.ID] = true
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for seat := range r.asked {
		if !settled[seat[0]] {
			r.Errorf("%s was played and is lost", seat[0])
		}
	}
	var board published.Leaderboard
	for _, game := range gamelist.All() {
		data, err := r.Public.Get(r.Context(), published.LeaderboardKey(game.Info().Name))
		r.must(err)
		var own published.Leaderboard
		r.must(json.Unmarshal(data, &own))
		board.Entries = append(board.Entries, own.Entries...)
	}
	for _, entry := range board.Entries {
		if entry.Games != games[entry.BotID] {
			r.Errorf("%s is shown with %d games, and played %d", entry.Name, entry.Games, games[entry.BotID])
		}
	}
	found, err := r.Store.Recompute(r.Context(), false)
	if err != nil || found.WrongBots+found.WrongMatches > 0 || len(board.Entries) != len(games) || len(matches) == 0 {
		r.Errorf("%d of %d bots are ranked, and recomputing gave %+v, %v", len(board.Entries), len(games), found, err)
	}
	return len(matches)
}

func TestAMatchOutlivesWhoeverIsToldToStop(t *testing.T) {
	r := newRig(t, 1, 4*time.Millisecond)
	turns := func() (asked []int) {
		r.mu.Lock()
		defer r.mu.Unlock()
		for _, more := range r.asked {
			asked = append(asked, more...)
		}
		return asked
	}
	stopSoon := func(process *exec.Cmd) {
		from := len(turns())
		r.await("more turns are played", func() bool { return len(turns()) > from+3 })
		r.end(process, syscall.SIGTERM)
	}
	server := r.serve("--capacity=0 --daily-matches=1")
	for range 2 {
		stopSoon(r.worker())
		if m := r.open()[0]; m.State != store.Queued || m.Failures > 0 {
			t.Fatalf("a worker left %+v", m)
		}
	}
	r.end(server, syscall.SIGTERM)
	stopSoon(r.serve("--daily-matches=1"))
	server = r.serve("--daily-matches=1")
	r.await("the match is settled", func() bool {
		list, _ := r.Public.Get(t.Context(), published.LeaderboardKey("grid"))
		return strings.Contains(string(list), "bot-0")
	})
	r.end(server, syscall.SIGTERM)

	// Each stop may cost the turn that it interrupted, and no more.
	asked := turns()
	if r.audit() != 1 || !slices.IsSorted(asked) || len(asked) > asked[len(asked)-1]+1+3 || strings.Contains(r.log(), secret) {
		t.Errorf("the turns asked were %v\n%s", asked, r.log())
	}
}
