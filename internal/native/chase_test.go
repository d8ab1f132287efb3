package native

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

const chaseMap = "########### #B...#...G# #.##.#.##.# #....P....# #.##.#.##.# #O.......H# #.##.#.##.# #D...#...S# ###########"

type wsBot struct {
	*testing.T
	conn *websocket.Conn
}

func (s server) connect(first string) wsBot {
	conn, response, err := websocket.DefaultDialer.Dial("ws://"+s.addr+"/", nil)
	must(s.T, err)
	response.Body.Close()
	s.Cleanup(func() { conn.Close() })
	must(s.T, conn.SetReadDeadline(time.Now().Add(testTimeout)))
	bot := wsBot{s.T, conn}
	bot.send(first)
	return bot
}

func (b wsBot) send(text string) { _ = b.conn.WriteMessage(websocket.TextMessage, []byte(text)) }

func (b wsBot) command(tick int, actions string) {
	b.send(fmt.Sprintf(`{"type":"COMMAND","tick":%d,"actions":[%s]}`, tick, actions))
}

func (b wsBot) expect(parts ...string) {
	b.Helper()
	_, state, err := b.conn.ReadMessage()
	must(b.T, err)
	for _, part := range parts {
		if !strings.Contains(string(state), part) {
			b.Fatalf("%s is missing from %s", part, state)
		}
	}
}

func (b wsBot) expectClose(code int) {
	b.Helper()
	if _, state, err := b.conn.ReadMessage(); !websocket.IsCloseError(err, code) {
		b.Fatalf("got %.80s and %v, want close %d", state, err, code)
	}
}

const register = `{"type":"REGISTER","teamName":"équipe"}`

func TestAChaseGameIsNotAffectedByOtherClients(t *testing.T) {
	s := start(t, "chase", chaseMap, "pause=0s", "turn_timeout=1h", "tokens=k1:known")
	s.connect(register).expect(`"tick":1,`) // This client stays silent, and must not block the others.
	for _, first := range []string{"{", `{"type":"COMMAND"}`, `{"type":"REGISTER"}`, `{"type":"REGISTER","token":"k2"}`} {
		s.connect(first).expectClose(1008)
	}
	leaver, flooder := s.connect(`{"type":"REGISTER","token":"k1"}`), s.connect(register)
	leaver.expect(`"teamId":"known"`)
	leaver.conn.Close()
	flooder.send(strings.Repeat(" ", 2<<20))

	bot := s.connect(register)
	for tick := 1; tick <= 30; tick++ {
		bot.expect(fmt.Sprintf(`"tick":%d,`, tick), `"lastTickErrors":[]`)
		bot.command(tick, "")
	}
	bot.expectClose(1000)
	for _, r := range s.replays(3) {
		if r.Result.Scores[0] != 155 {
			t.Errorf("%s scored %v", r.Players[0].Name, r.Result.Scores)
		}
	}
}

func TestOnlyTheFirstCommandForTheTickCounts(t *testing.T) {
	const left, right = `{"type":"MOVE_LEFT"}`, `{"type":"MOVE_RIGHT"}`
	bot := start(t, "chase", chaseMap, "pause=0s", "turn_timeout=1h").connect(register)
	bot.expect(`"position":{"x":5,"y":3},"alive"`)
	bot.command(2, left)
	bot.send("not JSON")
	bot.command(1, right)
	bot.command(1, left)
	bot.expect(`"position":{"x":6,"y":3},"alive"`)
	bot.send(`{"type":"COMMAND","tick":2}`)
	bot.expect(`"position":{"x":6,"y":3},"alive"`, "no list of actions")
}

func TestASilentBotIsStillSentEveryState(t *testing.T) {
	bot := start(t, "chase", chaseMap, "pause=1ms", "turn_timeout=1ms").connect(register)
	bot.expect()
	for range 29 {
		bot.expect("no valid command")
	}
	bot.expectClose(1000)
}

func TestOnlyAllowedPagesMayConnect(t *testing.T) {
	options := optionsFor(t.TempDir(), "")
	options.Origins = []string{"https://viewer.example"}
	s := startWith(t, "cube", options)
	for test, want := range map[[2]string]int{
		{"", ""}: 200, {"", "http://localhost:8080"}: 200, {"", "https://viewer.example"}: 200,
		{"", "https://other.example"}: 403, {"", "null"}: 403, {"other.example", "http://other.example"}: 403,
	} {
		request, _ := http.NewRequest(http.MethodGet, "http://"+s.addr+"/socket.io/?EIO=3&transport=polling", nil)
		request.Host = test[0]
		request.Header.Set("Origin", test[1])
		response, err := http.DefaultClient.Do(request)
		must(t, err)
		response.Body.Close()
		echoed := response.Header.Get("Access-Control-Allow-Origin") == test[1] && (test[1] == "" || response.Header.Get("Access-Control-Allow-Credentials") == "true")
		if response.StatusCode != want || echoed != (want == 200) {
			t.Errorf("%v gave %d and %v", test, response.StatusCode, response.Header)
		}
	}
}
