//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
	"github.com/aicodebattle/acb/internal/operator/local"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/store"
)

const secret, workerKey = "the bots' secret", "a key for every worker"

func TestMain(m *testing.M) { acbtest.Main(m) }

// rig is a data folder, the processes that work on it, and outside bots that note what they are asked.
type rig struct {
	testing.TB
	*arena.Env
	data, addr string
	delay      time.Duration

	mu sync.Mutex
	// asked has, by match and bot, the turns in the order in which they came.
	asked map[[2]string][]int
}

// newRig registers so many outside bots, which take delay over a turn.
func newRig(t testing.TB, bots int, delay time.Duration) *rig {
	r := &rig{TB: t, data: t.TempDir(), delay: delay, asked: map[[2]string][]int{}}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	r.must(err)
	r.addr = listener.Addr().String()
	r.must(listener.Close())
	env, closeEnv, err := local.Open(t.Context(), r.data, slog.Default())
	r.must(err)
	r.Env = env
	t.Cleanup(func() { _ = closeEnv() })

	server := httptest.NewServer(botserver.Handler(r, secret))
	t.Cleanup(server.Close)
	ring, err := env.Keys.Load(t.Context())
	r.must(err)
	for i := range bots {
		bot := &store.Bot{Name: fmt.Sprint("bot-", i), Game: "grid", Kind: store.Outside, URL: server.URL, Endpoint: fmt.Sprint(i)}
		r.must(env.Store.AddBot(t.Context(), bot, func(id string) string { return ring.Seal(id, secret) }))
		_, err := env.Store.EditBot(t.Context(), bot.ID, func(b *store.Edit) error { b.Activate(time.Now()); return nil })
		r.must(err)
	}
	return r
}

// Turn plays as the gatherer does.
func (r *rig) Turn(dst []byte, botID string, request []byte) ([]byte, error) {
	var head struct {
		MatchID string `json:"match_id"`
		Turn    int
	}
	opening, _, _ := strings.Cut(string(request), `,"config"`)
	if err := json.Unmarshal([]byte(opening+"}"), &head); err != nil {
		return nil, err
	}
	r.mu.Lock()
	seat := [2]string{head.MatchID, botID}
	r.asked[seat] = append(r.asked[seat], head.Turn)
	r.mu.Unlock()
	time.Sleep(r.delay)
	gatherer, _ := r.House.Find("gatherer")
	return gatherer.Strategy.Turn(dst, botID, request)
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) start(args ...string) *exec.Cmd {
	log, err := os.OpenFile(filepath.Join(r.data, "log"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	r.must(err)
	defer log.Close()
	process := exec.CommandContext(r.Context(), binary, append(args, "--log-json")...)
	process.Stderr, process.Env = log, append(os.Environ(), "ACB_WORKER_KEY="+workerKey)
	r.must(process.Start())
	r.Cleanup(func() { _ = process.Wait() })
	return process
}

func (r *rig) serve(flags string) *exec.Cmd {
	return r.start(append(strings.Fields(flags), "serve", "--addr", r.addr, "--data", r.data)...)
}

func (r *rig) worker() *exec.Cmd {
	return r.start("worker", "--arena", "http://"+r.addr, "--slots", "1")
}

// end signals a process, which must have been alive, and must exit with 0 unless it is killed.
func (r *rig) end(process *exec.Cmd, signal syscall.Signal) {
	r.Helper()
	r.must(process.Process.Signal(signal))
	_ = process.Wait()
	if status := process.ProcessState.Sys().(syscall.WaitStatus); status.ExitStatus() != 0 && status.Signal() != syscall.SIGKILL {
		r.Fatalf("%v: %v\n%s", process.Args, process.ProcessState, r.log())
	}
}

func (r *rig) log() string {
	text, _ := os.ReadFile(filepath.Join(r.data, "log"))
	return string(text)
}

func (r *rig) open() []*store.OpenMatch {
	open, err := r.Store.OpenMatches(r.Context())
	r.must(err)
	return open
}

// await has a limit only so that a fault ends the test.
func (r *rig) await(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if log := r.log(); time.Now().After(deadline) {
			r.Fatalf("never happened: %s\n%s", what, log[max(len(log)-3000, 0):])
		}
	}
}
