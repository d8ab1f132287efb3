package native

import (
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"

	"github.com/aicodebattle/acb/engine/chase"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/match"
)

// A client is treated as disconnected if a write to it, or the closing handshake, takes longer than this.
const chaseWriteTimeout, chaseCloseTimeout = 10 * time.Second, time.Second

type chaseHost struct {
	baseServer
	timeout, pause, registerTimeout time.Duration
	// teams maps each token to a team name.
	teams map[string]string
}

func defaultChaseHost() *chaseHost {
	return &chaseHost{timeout: chase.Game{}.Info().Timeout, pause: 50 * time.Millisecond, registerTimeout: 500 * time.Second, teams: map[string]string{}}
}

func (h *chaseHost) serverSettings() []ServerSetting {
	return []ServerSetting{
		durationSetting("turn_timeout", &h.timeout, time.Millisecond),
		durationSetting("pause", &h.pause, 0),
		durationSetting("register_timeout", &h.registerTimeout, time.Millisecond),
		{Name: "tokens", Shown: "TOKEN:TEAM,…", set: h.setTokens},
	}
}

func newChase(options Options) (Server, error) {
	h := defaultChaseHost()
	err := h.open(chase.Game{}, options, 1, h.serverSettings())
	return func(ctx context.Context, listener net.Listener) error {
		upgrader := websocket.Upgrader{CheckOrigin: func(*http.Request) bool { return true }} // serveWeb has checked it.
		return h.serveWeb(ctx, listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			conn, err := upgrader.Upgrade(w, r, nil)
			if err != nil {
				return // Upgrade has sent the error response.
			}
			started := h.spawn(func() { h.serve(ctx, conn) })
			if !started {
				conn.Close()
			}
		}))
	}, err
}

func (h *chaseHost) setTokens(text string) error {
	for pair := range strings.SplitSeq(text, ",") {
		token, team, _ := strings.Cut(pair, ":")
		token = strings.TrimSpace(token)
		team = strings.TrimSpace(team)
		if token == "" || team == "" {
			return errors.New("a list like TOKEN:TEAM,TOKEN:TEAM")
		}
		h.teams[token] = team
	}
	return nil
}

func (h *chaseHost) serve(ctx context.Context, conn *websocket.Conn) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	conn.SetReadLimit(botcall.MaxReply)
	team, refusal := h.register(conn)
	c := &chaseClient{conn: conn, commands: make(chan chaseCommand, 1), gone: make(chan struct{})}
	go c.read()
	if refusal != "" {
		c.disconnect(websocket.ClosePolicyViolation, refusal)
		return
	}
	r, err := h.begin([]string{team}, h.Settings)
	if err != nil {
		h.print(h.Warnings, "warning: cannot start a game for %q: %v", team, err)
		return
	}
	for r.state.Result() == nil && ctx.Err() == nil {
		if !r.Calls[0].Crashed {
			h.ask(c, r)
		}
		r.step()
		if r.state.Result() == nil && !r.Calls[0].Crashed {
			pause(ctx, h.pause)
		}
	}
	if ctx.Err() == nil {
		h.finish(r)
		c.disconnect(websocket.CloseNormalClosure, "")
	}
}

func (h *chaseHost) register(conn *websocket.Conn) (team, refusal string) {
	_ = conn.SetReadDeadline(time.Now().Add(h.registerTimeout)) // If it fails, so does the read.
	kind, text, err := conn.ReadMessage()
	var message object
	if err != nil || kind != websocket.TextMessage || json.Unmarshal(text, &message) != nil || message["type"] != "REGISTER" {
		return "", `the first message must be {"type":"REGISTER","teamName":"…"}`
	}
	_ = conn.SetReadDeadline(time.Time{})
	if message["token"] != nil {
		token, _ := message["token"].(string)
		if h.teams[token] == "" {
			return "", "unknown token: unset TOKEN, or start the server with --set tokens=TOKEN:TEAM"
		}
		return h.teams[token], ""
	}
	team, _ = message["teamName"].(string)
	if team == "" || len(team) > maxNameBytes {
		return "", "teamName must be text of 1 to 250 bytes"
	}
	return team, ""
}

func (h *chaseHost) ask(c *chaseClient, r *recording) {
	started := time.Now()
	answer := c.exchange(r.state.Turn()+1, r.state.AppendRequest(nil, 0, ""), h.timeout)
	ignored, failure := match.Order(r.state, 0, match.Seat{}, answer)
	r.recordAnswer(0, time.Since(started), ignored, failure)
	r.Calls[0].Crashed = failure != nil && failure.Kind == botcall.Unreachable
}

type chaseCommand struct {
	tick int
	text []byte
}

type chaseClient struct {
	conn *websocket.Conn
	// awaited is the tick whose command is wanted, or 0.
	awaited  atomic.Int64
	commands chan chaseCommand
	gone     chan struct{}
}

// read passes on the first command for the awaited tick, and discards all other messages.
func (c *chaseClient) read() {
	defer close(c.gone)
	for {
		_, text, err := c.conn.ReadMessage()
		if err != nil {
			return
		}
		var message object
		_ = json.Unmarshal(text, &message) // A message that is not an object has no tick, so it is discarded below.
		tick, _ := message["tick"].(float64)
		if message["type"] != "COMMAND" || tick < 1 || tick != float64(int64(tick)) {
			continue
		}
		isFirst := c.awaited.CompareAndSwap(int64(tick), 0)
		if isFirst {
			// A command that arrived just too late for its tick may still be in the channel.
			select {
			case <-c.commands:
			default:
			}
			c.commands <- chaseCommand{int(tick), text}
		}
	}
}

func (c *chaseClient) exchange(tick int, state []byte, timeout time.Duration) botcall.Answer {
	gone := botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Unreachable, Detail: "the connection has ended"}}
	c.awaited.Store(int64(tick))
	defer c.awaited.Store(0)
	if err := c.conn.SetWriteDeadline(time.Now().Add(chaseWriteTimeout)); err != nil {
		return gone
	}
	if err := c.conn.WriteMessage(websocket.TextMessage, state); err != nil {
		return gone
	}
	for timeUp := time.After(timeout); ; {
		select {
		case command := <-c.commands:
			if command.tick == tick {
				return botcall.Answer{Body: command.text}
			}
		case <-c.gone:
			if len(c.commands) == 0 {
				return gone
			}
		case <-timeUp:
			return botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Timeout, Detail: "no valid command within " + timeout.String()}}
		}
	}
}

// disconnect sends a close message, and waits for the client's. If the server closed sooner, the client might never read the message.
func (c *chaseClient) disconnect(code int, reason string) {
	err := c.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, reason), time.Now().Add(chaseCloseTimeout))
	if err == nil {
		select {
		case <-c.gone:
		case <-time.After(chaseCloseTimeout):
		}
	}
}
