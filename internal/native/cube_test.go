package native

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/gorilla/websocket"
)

// poller is a minimal Engine.IO 3 polling client. The tests in clienttest/ use the real client library.
type poller struct {
	*testing.T
	url, sid string
	packets  []string
}

func (s server) poll() *poller {
	p := &poller{T: s.T, url: "http://" + s.addr + "/socket.io/?EIO=3&transport=polling"}
	var open struct {
		SID                       string
		Upgrades                  []string
		PingInterval, PingTimeout int
	}
	must(s.T, json.Unmarshal([]byte(strings.TrimPrefix(p.next(), "0")), &open))
	if got := fmt.Sprint(open.Upgrades, open.PingInterval, open.PingTimeout); got != "[websocket] 25000 60000" {
		s.Fatal(got)
	}
	p.sid = open.SID
	p.url += "&sid=" + open.SID
	p.expect("40")
	return p
}

func (p *poller) call(method, body string) string {
	request, _ := http.NewRequestWithContext(p.Context(), method, p.url, strings.NewReader(body))
	response, err := (&http.Client{Timeout: testTimeout}).Do(request)
	must(p.T, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(p.T, err)
	return string(text)
}

func (p *poller) next() string {
	p.Helper()
	if len(p.packets) == 0 {
		for body := p.call(http.MethodGet, ""); body != ""; {
			head, rest, _ := strings.Cut(body, ":")
			length, err := strconv.Atoi(head)
			must(p.T, err)
			units := utf16.Encode([]rune(rest))
			p.packets = append(p.packets, string(utf16.Decode(units[:length])))
			body = string(utf16.Decode(units[length:]))
		}
	}
	packet := p.packets[0]
	p.packets = p.packets[1:]
	return regexp.MustCompile(`m_[0-9a-f]+|http://[^/"]+`).ReplaceAllString(packet, "…")
}

func (p *poller) send(packet string) {
	if answer := p.call(http.MethodPost, fmt.Sprintf("%d:%s", len(utf16.Encode([]rune(packet))), packet)); answer != "ok" {
		p.Fatalf("a POST gave %q", answer)
	}
}

func (p *poller) expect(parts ...string) {
	p.Helper()
	for _, part := range parts {
		if got := p.next(); !strings.Contains(got, part) {
			p.Fatalf("got  %s\nwant %s", got, part)
		}
	}
}

// cubeBots serves bots whose reply depends on the URL's path. /gate waits for a value from the channel, and sends it.
func cubeBots(t *testing.T) (url string, gate chan string) {
	gate = make(chan string)
	bots := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		reply := map[string]string{
			"/wait": `[{"task":"NOOP"}]`, "/up": `[{"task":"MOVE","direction":"-y"}]`, "/long": `[{"task":"NOOP"},{"task":"NOOP"}]`,
			"/html": "<p>", "/huge": `[{"task":"NOOP"}]` + strings.Repeat(" ", 1<<20),
		}[r.URL.Path]
		if r.URL.Path == "/gate" {
			select {
			case reply = <-gate:
			case <-r.Context().Done():
			}
		}
		w.WriteHeader(http.StatusInternalServerError)
		_, _ = io.WriteString(w, reply)
	}))
	t.Cleanup(bots.Close)
	return bots.URL, gate
}

func newGame(setup, url string, paths ...string) string {
	var players []string
	for _, path := range paths {
		players = append(players, fmt.Sprintf(`{"name":"%s😀","url":"%s/%[1]s"}`, path, url))
	}
	return `42["NEW_GAME",{"setup":{` + setup + `},"players":[` + strings.Join(players, ",") + `]}]`
}

const smallSetup = `"maxNumOfTicks":2,"edgeLength":3,"numOfTasksPerTick":1`

func TestACubeGameEventByEvent(t *testing.T) {
	url, _ := cubeBots(t)
	s := start(t, "cube", "")
	p := s.poll()
	p.send("2")
	p.expect("3")
	p.send(newGame(smallSetup+`,"playerStartPositions":[{"name":"up😀","x":0,"y":0,"z":0},{"name":"long😀","x":1,"y":0,"z":0},`+
		`{"name":"wait😀","x":2,"y":0,"z":0},{"name":"html😀","x":2,"y":1,"z":0},{"name":"huge😀","x":2,"y":2,"z":0}]`, url, "wait", "up", "long", "html", "huge"))
	entry := func(name string, score int) string {
		return fmt.Sprintf(`{"highScore":%d,"name":"%s😀","score":%[1]d,"url":"…/%[2]s"}`, score, name)
	}
	p.expect(`42["GAME_STARTED",{"id":"…"}]`,
		`42["NEXT_TICK",{"gameInfo":{"id":"…","edgeLength":3,"numOfTasksPerTick":1,"numOfBotsInPlay":5,"currentTick":0},"players":[{"name":"up😀","x":0,"y":0,"z":0},`,
		`"error":"VALIDATION_ERROR"},"name":"long😀"}]`,
		`42["PLAYER_LOST",{"cause":{},"name":"html😀"}]`,
		`42["PLAYER_LOST",{"cause":{},"name":"huge😀"}]`,
		`42["PLAYER_MOVE_ATTEMPT",{"direction":"-Y","name":"up😀","x":0,"y":-1,"z":0}]`,
		`42["PLAYER_LOST",{"cause":"Player moved out of bounds","name":"up😀"}]`,
		`42["PLAYER_DID_NOTHING",{"name":"wait😀","x":2,"y":0,"z":0}]`,
		`42["GAME_ENDED",{"id":"…","result":"WINNER_FOUND","scores":[`+
			strings.Join([]string{entry("long", 0), entry("html", 0), entry("huge", 0), entry("up", 0), entry("wait", 1)}, ",")+`],"winner":`+entry("wait", 1)+`}]`)
	p.send(newGame(smallSetup, url, "html"))
	p.expect("GAME_STARTED", "NEXT_TICK", "PLAYER_LOST", `"result":"TIE","scores":[`+entry("html", 0)+`]}]`)
	s.replays(2)
}

func TestBadConfigurations(t *testing.T) {
	url, _ := cubeBots(t)
	p := start(t, "cube", "").poll()
	p.send(`42["GAME_SETUP_UPDATE",{}]`)
	for packet, want := range map[string]string{
		`42["NEW_GAME"]`:                                  "must be an object",
		`42["NEW_GAME",{"rules":1}]`:                      "unknown key",
		newGame(`"edgeLength":3`, url, "up"):              "maxNumOfTicks must be given",
		newGame(smallSetup+`,"speed":-1`, url, "up"):      "speed",
		newGame(smallSetup+`,"edgeLength":65`, url, "up"): "1 to 64",
		newGame(smallSetup, url):                          "players must be a list",
		newGame(smallSetup, url, "up", "up"):              "is taken",
		newGame(smallSetup, "nowhere", "up"):              "not a URL",

		newGame(smallSetup+`,"edgeLength":1`, url, "up", "wait"):                                  "room for 1",
		newGame(smallSetup+`,"playerStartPositions":[{"name":"x","x":0,"y":0,"z":0}]`, url, "up"): "name each player once",
	} {
		p.send(packet)
		if got := p.next(); !strings.Contains(got, want) || !strings.HasSuffix(got, `"}],"error":"INVALID_GAME_CONFIGURATION"}]`) {
			t.Errorf("%s gave %s", packet, got)
		}
	}

	options := optionsFor(t.TempDir(), "")
	options.Policy.AllowPrivate = false
	strict := startWith(t, "cube", options).poll()
	strict.send(newGame(smallSetup, url, "wait"))
	strict.expect("INVALID_GAME_CONFIGURATION")
}

func TestAGameCanBeChangedButNotReplaced(t *testing.T) {
	url, gate := cubeBots(t)
	s := start(t, "cube", "", "turn_timeout=1h")
	p := s.poll()
	p.send(newGame(`"maxNumOfTicks":99,"edgeLength":9,"numOfTasksPerTick":1`, url, "gate", "wait"))
	p.expect("GAME_STARTED", "NEXT_TICK")
	p.send(newGame(smallSetup, url, "wait"))
	p.send(`42["GAME_SETUP_UPDATE",{"maxNumOfTicks":9,"edgeLength":1,"numOfTasksPerTick":1}]`)
	p.send(`42["GAME_SETUP_UPDATE",{"maxNumOfTicks":1,"edgeLength":"2","numOfTasksPerTick":1}]`)
	p.expect("a game is running", "room for 1")
	gate <- `[{"task":"BOMB","x":70,"y":0,"z":0}]`
	p.expect(`"PLAYER_PLACED_BOMB",{"name":"gate😀","x":70`, "PLAYER_DID_NOTHING", `"edgeLength":2,`)
	gate <- `[{"task":"NOOP"}]`
	p.expect("PLAYER_DID_NOTHING", "PLAYER_DID_NOTHING", `"result":"TIE"`)
	s.replays(1)
}

func TestAnAllowedPageMayOpenAWebSocket(t *testing.T) {
	options := optionsFor(t.TempDir(), "")
	options.Origins = []string{"https://viewer.example"}
	s := startWith(t, "cube", options)
	for origin, want := range map[string]int{
		"http://localhost:8080":  http.StatusSwitchingProtocols,
		"https://viewer.example": http.StatusSwitchingProtocols,
		"https://other.example":  http.StatusForbidden,
	} {
		for _, session := range []string{"", "&sid=" + s.poll().sid} {
			conn, response, err := websocket.DefaultDialer.Dial("ws://"+s.addr+"/socket.io/?EIO=3&transport=websocket"+session, http.Header{"Origin": {origin}})
			if response == nil {
				t.Fatal(err)
			}
			response.Body.Close()
			if err == nil {
				conn.Close()
			}
			if response.StatusCode != want {
				t.Errorf("%s, session %q: status %d, want %d", origin, session, response.StatusCode, want)
			}
		}
	}
}

func TestAnUpgradeAndADisconnect(t *testing.T) {
	for _, closePacket := range []string{"41", "1"} {
		t.Run(closePacket, func(t *testing.T) { upgradeAndLeave(t, closePacket) })
	}
}

func upgradeAndLeave(t *testing.T, closePacket string) {
	called, cancelled := make(chan bool, 1), make(chan bool, 1)
	bot := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		called <- true
		<-r.Context().Done()
		cancelled <- true
	}))
	t.Cleanup(bot.Close)
	s := start(t, "cube", "", "turn_timeout=1h")
	p := s.poll()
	conn, response, err := websocket.DefaultDialer.Dial("ws://"+s.addr+"/socket.io/?EIO=3&transport=websocket&sid="+p.sid, nil)
	must(t, err)
	response.Body.Close()
	defer conn.Close()
	must(t, conn.SetReadDeadline(time.Now().Add(testTimeout)))
	ws := wsBot{t, conn}
	ws.send("2probe")
	ws.expect("3probe")
	p.expect("6")
	ws.send("5")
	ws.send(newGame(smallSetup, bot.URL, "slow"))
	ws.expect("GAME_STARTED")
	<-called
	ws.send(closePacket)
	<-cancelled
	s.replays(0)
}
