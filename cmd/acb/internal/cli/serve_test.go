package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/internal/shared/testbot"
	"github.com/aicodebattle/acb/layers/published"
)

// serveArena starts an arena on a new folder. With --daily-matches 0 it plays nothing.
func serveArena(t *testing.T, flags ...string) (url, data string) {
	t.Helper()
	data = filepath.Join(t.TempDir(), "data")
	return acbInBackground(t, append([]string{"serve", "--addr", "127.0.0.1:0", "--data", data}, flags...)...), data
}

func freeAddress(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}

func fetch(t *testing.T, url string, header ...string) (int, http.Header, string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(header, 2) {
		request.Header.Set(pair[0], pair[1])
		if pair[0] == "Host" {
			request.Host = pair[1]
		}
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return response.StatusCode, response.Header, string(body)
}

// eventually waits until a condition holds. Its time limit only keeps a failing test from running forever.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never happened: ", what)
		}
	}
}

func TestUsersBotsRegisterWithOrWithoutASecretAndAreRanked(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: waits for the ladder to rank two bots")
	}
	url, data := serveArena(t, "--capacity", "1")
	t.Setenv("ACB_ARENA", url)
	t.Setenv("ACB_SECRET", "")
	mentions(t, acb(t, 0, "register python "+testbot.Serve(t)+"/turn --owner Ada --secret "+testbot.Secret).stdout, "The bot is active.")

	addr := freeAddress(t)
	second := decode[verification](t, acb(t, 0, "register second http://"+addr+" --owner Ada --json").stdout)
	t.Setenv("ACB_SECRET", second.Secret)
	mentions(t, acb(t, 1, "verify second").stdout, "The bot is pending.", "GET /health must give 200")
	acbInBackground(t, "bot", "random", "--addr", addr)
	mentions(t, acb(t, 0, "verify "+second.BotID).stdout, "The bot is active.")

	for _, name := range []string{"python", "second"} {
		var entries []published.Entry
		named := func(e published.Entry) bool { return e.Name == name }
		eventually(t, name+" is ranked", func() bool {
			_, _, body := fetch(t, url+"/data/leaderboard.json")
			entries = decode[published.Leaderboard](t, body).Entries
			return slices.ContainsFunc(entries, named)
		})
		_, _, body := fetch(t, url+"/"+published.ProfileKey(entries[slices.IndexFunc(entries, named)].BotID))
		profile := decode[published.Profile](t, body)
		if profile.Latency.Answered == 0 || len(profile.Failures) > 0 {
			t.Errorf("%s: %+v", name, profile.Calls)
		}
		for encoding, opening := range map[string]string{"": "{", "identity": "\x1f\x8b"} {
			_, _, replay := fetch(t, url+"/"+published.ReplayKey(profile.Matches[0].MatchID), "Accept-Encoding", encoding)
			file := filepath.Join(t.TempDir(), "m.json.gz")
			save(t, file, replay)
			if !strings.HasPrefix(replay, opening) {
				t.Errorf("with Accept-Encoding %q the replay begins %.9q", encoding, replay)
			}
			acb(t, 0, "replay verify", file)
		}
	}

	mentions(t, acb(t, 0, "status second").stdout, "by Ada is active", "URL: http://"+addr, "No turn has failed")
	mentions(t, acb(t, 0, "challenge second random").stdout, url+"/replay/m_")
	acb(t, 0, "update second --new-version")
	acb(t, 0, "admin rotate-key --data", data)
	t.Setenv("ACB_SECRET", decode[verification](t, acb(t, 0, "rotate second --json").stdout).Secret)
	mentions(t, acb(t, 1, "status second --secret "+second.Secret).stderr, "current secret")
	eventually(t, "the bot fails because it does not have its new secret", func() bool {
		return strings.Contains(acb(t, 0, "status second").stdout, "status: status 401")
	})
	mentions(t, acb(t, 0, "admin recompute --check --data", data).stdout, "all equal")
}

func TestOnlyPublishedFilesAreServed(t *testing.T) {
	t.Parallel()
	url, data := serveArena(t, "--daily-matches", "0")
	if err := os.MkdirAll(filepath.Join(data, "private", "checkpoints"), 0o700); err != nil {
		t.Fatal(err)
	}
	const private = "private/checkpoints/m_1.0.json.gz"
	key := load(t, filepath.Join(data, "master.key"))
	save(t, filepath.Join(data, private), key)
	for _, path := range []string{
		"/" + private, "/checkpoints/m_1.0.json.gz", "/data/../../" + private, "/data/../../master.key", "/replays/%2e%2e/%2e%2e/master.key",
		"/data/..%2f..%2fmaster.key", `/data/..%5c..%5cmaster.key`, "/maps//" + filepath.Join(data, "master.key"), "/master.key", "/arena.db",
		"/data/", "/data/bots", "/replays/", "/data/leaderboard.json/", "/data/leaderboard.json%00", "/data/../.writing/x",
	} {
		if status, _, body := fetch(t, url+path, "Accept-Encoding", "identity"); status != http.StatusNotFound || strings.Contains(body, key) {
			t.Errorf("%s gave %d", path, status)
		}
	}
	_, header, _ := fetch(t, url+"/data/leaderboard.json")
	if status, _, _ := fetch(t, url+"/data/leaderboard.json", "If-None-Match", header.Get("ETag")); status != http.StatusNotModified {
		t.Errorf("a file that has not changed gave %d", status)
	}
}

func TestAPublicURLIsAcceptedAndMakesThePolicyStrict(t *testing.T) {
	t.Parallel()
	const public = "https://arena.example"
	for flags, want := range map[string][]int{
		"":                       {403, 403, 403, 0},
		"--public-url " + public: {200, 200, 403, 1},
		"--allow-private-bots=true --public-url " + public: {200, 200, 403, 0},
		"--allow-private-bots=false":                       {403, 403, 403, 1},
	} {
		url, _ := serveArena(t, append(strings.Fields(flags), "--daily-matches", "0")...)
		for i, header := range [][]string{{"Host", "arena.example"}, {"Origin", public}, {"Origin", "https://evil.example"}} {
			if status, _, _ := fetch(t, url+"/api/status/swarm", header...); status != want[i] {
				t.Errorf("with %q, %v gave %d", flags, header, status)
			}
		}
		acb(t, want[3], "register mine "+url+" --owner Ada --secret dev --arena "+url)
	}
}

func TestASlowBodyLosesItsConnectionAndBlocksNoOtherRequest(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: waits for the server's read timeout")
	}
	t.Parallel()
	url, _ := serveArena(t, "--daily-matches", "0")
	conn, err := net.Dial("tcp", strings.TrimPrefix(url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	fmt.Fprint(conn, "POST /api/register HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n{")
	acb(t, 0, "register other "+url+" --owner Ada --secret dev --arena "+url)
	status, _ := bufio.NewReader(conn).ReadString('\n')
	mentions(t, status, "408")
}

func TestServeSaysWhyItCannotStart(t *testing.T) {
	t.Parallel()
	url, data := serveArena(t, "--daily-matches", "0")
	const serve = "serve --addr 127.0.0.1:0 --data"
	unused := filepath.Join(t.TempDir(), "unused")
	mentions(t, acb(t, 1, "serve --addr "+strings.TrimPrefix(url, "http://")+" --data", unused).stderr, "already in use", "--addr")
	mentions(t, acb(t, 1, serve, data).stderr, "already in use by another acb serve", "--data")
	mentions(t, acb(t, 1, serve, filepath.Join(data, "master.key", "below")).stderr, "cannot be written", "--data")
	mentions(t, acb(t, 2, serve, unused, "--public-url", "arena.example").stderr, "--public-url must be a URL")
	mentions(t, acb(t, 1, "admin bots --data", unused).stderr, "there is no arena")
	if _, err := os.Stat(unused); err == nil {
		t.Error("a command that failed left a folder")
	}

	backup, copied := filepath.Join(t.TempDir(), "b.zip"), t.TempDir()
	acb(t, 0, "admin backup", backup, "--data", data)
	acb(t, 0, "admin restore-backup", backup, "--data", copied)
	key := filepath.Join(copied, "master.key")
	save(t, key, strings.Repeat("ab", 32))
	mentions(t, acb(t, 1, serve, copied).stderr, "is not this database's master key")
	_ = os.Remove(key)
	mentions(t, acb(t, 1, serve, copied).stderr, "master.key is missing")
	save(t, filepath.Join(copied, "arena.db"), strings.Repeat("not a database ", 100))
	mentions(t, acb(t, 1, serve, copied).stderr, "arena.db", "restore a backup")
}

func TestAWorkerNeedsAKeyAndASecureConnection(t *testing.T) {
	url, _ := serveArena(t, "--daily-matches", "0")
	t.Setenv("ACB_WORKER_KEY", "")
	mentions(t, acb(t, 2, "worker --arena "+url).stderr, "$ACB_WORKER_KEY")
	t.Setenv("ACB_WORKER_KEY", "wrong")
	mentions(t, acb(t, 1, "worker --arena "+url).stderr, "missing, wrong or revoked")
	mentions(t, acb(t, 2, "worker --arena http://arena.invalid").stderr, "HTTPS or on loopback")
}

func TestAVerboseWorkerLogsItsChunks(t *testing.T) {
	t.Setenv("ACB_WORKER_KEY", testbot.Secret)
	url, _ := serveArena(t, "--capacity", "0")
	name := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(name)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	ctx, stop := context.WithCancel(t.Context())
	exited := make(chan int)
	go func() { exited <- Run(ctx, strings.Fields("worker --slots 1 --verbose --arena "+url), io.Discard, log) }()
	defer func() {
		stop()
		<-exited
	}()
	eventually(t, "a match is finished", func() bool { return strings.Contains(load(t, name), "match finished") })
	mentions(t, load(t, name), `msg="chunk played" match_id=m_`)
}
