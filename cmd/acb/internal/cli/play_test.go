package cli

import (
	"encoding/json"
	"io"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/internal/shared/testbot"
	"github.com/aicodebattle/acb/layers/gz"
)

// replayFile reads a replay by its documented JSON keys, independently of the arena's types.
type replayFile struct {
	MatchID string `json:"match_id"`
	Players []struct{ Name string }
	Config  map[string]int
	Map     any
	Result  map[string]any
	Turns   []struct{ Moves map[string]json.RawMessage }
	Calls   []struct {
		Failures []struct{ Kind string }
		Ignored  []any
		Crashed  bool
	}
}

const smallMap = `{"id":"small","rows":30,"cols":30,"players":2,"walls":[[1,1]],"energy_nodes":[[9,9]],
"cores":[{"pos":[8,5],"owner":0},{"pos":[20,20],"owner":1}]}`

func TestTheSeedDecidesTheMatch(t *testing.T) {
	t.Chdir(t.TempDir())
	printed := acb(t, 0, "play --seed 0 gatherer --json random --turns 30 --set spawn_cost=2 --out a.json").stdout
	mentions(t, acb(t, 0, "play gatherer random --seed 0 --turns 30 --set spawn_cost=2 --out b.json.gz").stdout,
		"gatherer (seat 0) won after 30 turns (turn_limit)", "acb replay view b.json.gz")
	acb(t, 0, "play gatherer random --seed 1 --turns 1 --out c.json")
	a, c := decode[replayFile](t, load(t, "a.json")), decode[replayFile](t, load(t, "c.json"))
	var b replayFile
	if err := gz.Unmarshal([]byte(load(t, "b.json.gz")), &b); err != nil || !reflect.DeepEqual(a, b) {
		t.Errorf("one seed gave two matches: %v", err)
	}
	if a.MatchID == c.MatchID || reflect.DeepEqual(a.Map, c.Map) {
		t.Error("two seeds gave one map, or one id")
	}
	if !reflect.DeepEqual(decode[map[string]any](t, printed), a.Result) || a.Config["spawn_cost"] != 2 {
		t.Errorf("printed %s for %v under %v", printed, a.Result, a.Config)
	}
	if !reflect.DeepEqual(decode[any](t, acb(t, 0, "map new --players 2 --seed 0").stdout), a.Map) {
		t.Error("map new gives another map than play does for that seed")
	}
	mentions(t, acb(t, 0, "replay verify b.json.gz --json").stdout, `"valid":true`)
}

func TestTheChosenMapIsPlayedAndATieIsADraw(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "map.json", "\uFEFF"+strings.ReplaceAll(smallMap, "\n", "\r\n"))
	mentions(t, acb(t, 0, "play random random --map map.json --turns 1 --out r.json").stdout, "A draw between random (seat 0) and random (seat 1)")
	r := decode[replayFile](t, load(t, "r.json"))
	if winner, stated := r.Result["winner"]; !reflect.DeepEqual(r.Map, decode[any](t, smallMap)) || !stated || winner != nil {
		t.Errorf("got %v on %v", r.Result, r.Map)
	}
	mentions(t, acb(t, 0, "replay verify r.json").stdout, "A draw")
}

func TestABotInAnotherLanguagePlaysOverEveryTransport(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("ACB_SECRET", testbot.Secret)
	url := testbot.Serve(t)
	acb(t, 0, "play --turns 4 --seed 1 --timeout 1m --out r.json", url+"/exact_case", url+"/untidy/?key=private-words", url+"/nested#dialect=nested&name=my%20bot",
		testbot.Exec(t, "untidy"), testbot.Exec(t, "nested")+"#dialect=nested", acbInBackground(t, "bot", "random", "--addr", "127.0.0.1:0", "--secret", "a+b")+"#secret=a+b")
	r := decode[replayFile](t, load(t, "r.json"))
	for seat, calls := range r.Calls {
		if len(calls.Failures)+len(calls.Ignored) > 0 {
			t.Errorf("seat %d: %+v", seat, calls)
		}
	}
	for _, seat := range strings.Fields("0 1 2 3 4") {
		mentions(t, string(r.Turns[0].Moves[seat]), `"dir":"N"`)
	}
	if r.Players[0].Name != "bot-0" || r.Players[2].Name != "my bot" {
		t.Errorf("got %v", r.Players)
	}
	mentions(t, acb(t, 0, "replay request r.json --turn 0 --seat 2").stdout, `"bots":[{"position":{"row":`)
	assertNoPrivateData(t, load(t, "r.json"))
}

func assertNoPrivateData(t *testing.T, replay string) {
	t.Helper()
	for _, private := range []string{"private", testbot.Secret, "127.0.0.1", "http", "python", "no-such-bot"} {
		if strings.Contains(replay, private) {
			t.Errorf("the replay holds %q", private)
		}
	}
}

func TestFailuresAreShownInFullAndPublishedWithoutDetails(t *testing.T) {
	t.Chdir(t.TempDir())
	url := testbot.Serve(t)
	shown := acb(t, 0, "play --turns 12 --timeout 1m --out r.json --secret", testbot.Secret,
		url+"/good#secret=private-key", url+"/not_json", url+"/no_moves", url+"/unsigned", url+"/huge", "exec:./no-such-bot").stdout
	mentions(t, shown, "status 401", `body "private words"`, `<h1>private words</h1>`, "crashed", "exit status 127")
	r := decode[replayFile](t, load(t, "r.json"))
	for seat, kind := range []string{"status", "json", "schema", "signature", "too_large", "unreachable"} {
		if calls := r.Calls[seat]; len(calls.Failures) != 10 || calls.Failures[9].Kind != kind || !calls.Crashed {
			t.Errorf("seat %d: got %+v, want ten of %s", seat, calls, kind)
		}
	}
	assertNoPrivateData(t, load(t, "r.json"))
	acb(t, 0, "replay verify r.json")
	mentions(t, acb(t, 1, "replay request r.json --turn 10 --seat 0").stderr, "had crashed")
}

func TestASilentBotCannotStallAMatch(t *testing.T) {
	got := acb(t, 0, "play random --turns 200 --timeout 10ms --json", "exec:cat >/dev/null; :")
	mentions(t, got.stderr, "timeout ×10", "not asked after turn 9")
	mentions(t, got.stdout, `"condition":`)
}

func TestHouseBotServerAndCheck(t *testing.T) {
	t.Setenv("ACB_SECRET", "")
	url := acbInBackground(t, "bot", "random", "--addr", "127.0.0.1:0")
	mentions(t, acb(t, 0, "check --timeout 1m", url).stdout, "follows the protocol")
	mentions(t, acb(t, 1, "bot swarm --addr", strings.TrimPrefix(url, "http://")).stderr, "already in use")
	mentions(t, acb(t, 1, "check exec:cat").stdout, "ERROR", `"moves" list`, "Fix:", "Not checked")
	mentions(t, acb(t, 1, "check exec:cat --json").stdout, `"ok":false`, `"code":"schema"`)
}

func TestReplayRequestPrintsTheExactBodies(t *testing.T) {
	t.Chdir(t.TempDir())
	// Seat 1 numbers its opponents in the order in which it first sees them.
	save(t, "map.json", `{"rows":30,"cols":30,"cores":[{"pos":[0,6],"owner":0},{"pos":[12,10],"owner":1},{"pos":[12,14],"owner":2}]}`)
	bot := strings.Replace(testbot.Exec(t, "good"), "exec:", "exec:tee sent.txt | ", 1)
	acb(t, 0, "play --map map.json --turns 9 --timeout 1m --out r.json exec:false", bot, "exec:false")
	sent := strings.Fields(load(t, "sent.txt"))
	for turn, want := range sent {
		if got := acb(t, 0, "replay request r.json --seat 1 --turn", string(rune('0'+turn))).stdout; got != want {
			t.Errorf("turn %d: got %s, want %s", turn, got, want)
		}
	}
	if len(sent) != 9 || !strings.Contains(sent[8], `"owner":2`) {
		t.Fatalf("the bot was sent %q", sent)
	}

	const ask = "replay request r.json --seat 1 --turn 2 --timeout 1m --to"
	mentions(t, acb(t, 0, ask, bot).stdout, "The same moves", `{"from":[10,10],"dir":"N"}`)
	if got := strings.Fields(load(t, "sent.txt")); !reflect.DeepEqual(got, sent[:3]) {
		t.Errorf("--to sent %q", got)
	}
	mentions(t, acb(t, 0, ask, testbot.Exec(t, "idle"), "--json").stdout, `"answered":[],"recorded":[{"from":[10,10],"dir":"N"}],"same":false,"differed_on":[0,1,2]`)
	mentions(t, acb(t, 1, ask, "exec:false").stderr, "the bot failed turn 2")
}

func TestReplayView(t *testing.T) {
	t.Chdir(t.TempDir())
	acb(t, 0, "play random random --turns 3 --out r.json")
	enriched := strings.Replace(load(t, "r.json"), "{", `{"commentary":[],`, 1)
	save(t, "r.json", "\uFEFF"+enriched)
	page := acbInBackground(t, "replay", "view", "r.json")
	get := func(url, host string) (int, []byte) {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
		request.Host = host
		request.Close = true
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return response.StatusCode, body
	}
	if status, body := get(page, ""); status != 200 || !strings.Contains(string(body), "<html") {
		t.Errorf("the page gave %d: %.100s", status, body)
	}
	file := strings.TrimSuffix(page, "/replay/local") + "/replays/local.json.gz"
	_, compressed := get(file, "")
	if data, err := gz.Unpack(compressed); string(data) != enriched {
		t.Errorf("got %.100s, %v", data, err)
	}
	if status, _ := get(file, "other.example"); status != 403 {
		t.Errorf("a foreign name got %d", status)
	}
}

func TestMaps(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "fair.json", acb(t, 0, "map new --players 4 --seed 3 --rows 64 --cols 64 --wall-density 0.2 --energy-nodes 24 --cores-per-player 2").stdout)
	mentions(t, acb(t, 0, "map check fair.json --strict --json").stdout, `"valid":true`, `"rows":64`, `"players":4,"energy_nodes":24,"fair":true`, `"cores":2`)
	save(t, "unfair.json", smallMap)
	mentions(t, acb(t, 0, "map check unfair.json").stdout, "small is valid", "not fair")
	acb(t, 1, "map check unfair.json --strict")
}
