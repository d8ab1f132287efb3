package native

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/zishang520/socket.io/parsers/engine/v3/packet"
	engineio "github.com/zishang520/socket.io/servers/engine/v3"
	"github.com/zishang520/socket.io/servers/engine/v3/config"
	"github.com/zishang520/socket.io/servers/engine/v3/transports"
)

const (
	maxPacket = 1 << 20
	// A game waits while its client is this many bytes behind, and ends if the client stays so for patience.
	sendWindow = 4 << 20
	patience   = time.Minute
)

// socket is a socket.io 2 client in the default namespace. The library carries its packets.
type socket struct {
	// ctx ends with the connection.
	ctx  context.Context
	line engineio.Socket

	behind atomic.Int64
	// caughtUp is signalled when behind falls.
	caughtUp chan struct{}
}

// socketIO serves Engine.IO 3. connect returns what to call, one at a time, with the client's events.
func socketIO(ctx context.Context, connect func(*socket) func(event string, payload json.RawMessage)) http.Handler {
	options := config.DefaultServerOptions()
	options.SetAllowEIO3(true)
	options.SetPingInterval(25 * time.Second)
	options.SetPingTimeout(time.Minute)
	options.SetMaxHttpBufferSize(maxPacket)
	server := engineio.NewServer(options)
	context.AfterFunc(ctx, func() { server.Close() })
	_ = server.On("connection", func(args ...any) { // On fails for no listener but nil.
		connected, disconnect := context.WithCancel(ctx)
		s := &socket{ctx: connected, line: args[0].(engineio.Socket), caughtUp: make(chan struct{}, 1)}
		handle := connect(s)
		_ = s.line.On("close", func(...any) { disconnect() })
		_ = s.line.On("packet", func(args ...any) {
			switch p := args[0].(*packet.Packet); {
			case p.Type == packet.CLOSE: // The library heeds it only when polling.
				s.line.Close(true)
			case p.Type == packet.MESSAGE && p.Data != nil:
				text, _ := io.ReadAll(p.Data) // It is in memory.
				s.receive(string(text), handle)
			}
		})
		s.send("0")
	})
	mux := http.NewServeMux()
	mux.HandleFunc("/socket.io/", func(w http.ResponseWriter, r *http.Request) {
		// A page could load a JSONP answer without giving its origin.
		if query := r.URL.Query(); query.Get("EIO") == "4" || query.Has("j") {
			http.Error(w, "This server speaks Engine.IO 3, without JSONP: use socket.io-client 2.", http.StatusBadRequest)
			return
		}
		// serveWeb has checked the origin. The library would refuse a WebSocket from any page on another port.
		r = r.Clone(r.Context())
		r.Header.Del("Origin")
		server.ServeHTTP(w, r)
	})
	return mux
}

func (s *socket) receive(text string, handle func(string, json.RawMessage)) {
	if text == "1" {
		s.line.Close(true)
	} else if body, isEvent := strings.CutPrefix(text, "2"); isEvent {
		var parts []json.RawMessage
		var event string
		// Digits before the list ask for an acknowledgement, which the protocol has none of.
		if json.Unmarshal([]byte(strings.TrimLeft(body, "0123456789")), &parts) == nil && len(parts) > 0 && json.Unmarshal(parts[0], &event) == nil {
			handle(event, append(parts, nil)[1])
		}
	}
}

// emit never waits. A client that provokes answers without reading them is cut off.
func (s *socket) emit(event string, payload any) {
	text, err := json.Marshal([]any{event, payload})
	if err != nil || s.behind.Load() > 8*sendWindow {
		s.line.Close(true)
		return
	}
	s.send("2" + string(text))
}

func (s *socket) send(text string) {
	s.behind.Add(int64(len(text)))
	s.line.Send(strings.NewReader(text), nil, func(transports.Transport) {
		s.behind.Add(-int64(len(text)))
		select {
		case s.caughtUp <- struct{}{}:
		default:
		}
	})
}

// awaitRoom reports whether the client is still there, and can take more.
func (s *socket) awaitRoom() bool {
	for s.behind.Load() > sendWindow && s.ctx.Err() == nil {
		select {
		case <-s.caughtUp:
		case <-s.ctx.Done():
		case <-time.After(patience):
			s.line.Close(true)
			return false
		}
	}
	return s.ctx.Err() == nil
}
