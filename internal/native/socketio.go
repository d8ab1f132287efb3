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
	// A game waits while more than sendWindow bytes are not yet sent to its client, and ends if none are sent for sendTimeout.
	sendWindow  = 4 << 20
	sendTimeout = time.Minute
)

// socket is a socket.io 2 client in the default namespace. The Engine.IO library transports its packets.
type socket struct {
	// ctx ends with the connection.
	ctx  context.Context
	conn engineio.Socket

	unsentBytes atomic.Int64
	// sent is signalled when unsentBytes falls.
	sent chan struct{}
}

// socketIO serves Engine.IO 3. connect returns the handler for a client's events, which is called for one event at a time.
func socketIO(ctx context.Context, connect func(*socket) func(event string, payload json.RawMessage)) http.Handler {
	options := config.DefaultServerOptions()
	options.SetAllowEIO3(true)
	options.SetPingInterval(25 * time.Second)
	options.SetPingTimeout(time.Minute)
	options.SetMaxHttpBufferSize(maxPacket)
	server := engineio.NewServer(options)
	context.AfterFunc(ctx, func() { server.Close() })
	_ = server.On("connection", func(args ...any) { // On fails only for a nil listener.
		connected, disconnect := context.WithCancel(ctx)
		s := &socket{ctx: connected, conn: args[0].(engineio.Socket), sent: make(chan struct{}, 1)}
		handle := connect(s)
		_ = s.conn.On("close", func(...any) { disconnect() })
		_ = s.conn.On("packet", func(args ...any) {
			switch p := args[0].(*packet.Packet); {
			case p.Type == packet.CLOSE: // The library handles this packet only when polling.
				s.conn.Close(true)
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
		s.conn.Close(true)
	} else if body, isEvent := strings.CutPrefix(text, "2"); isEvent {
		var parts []json.RawMessage
		var event string
		// Digits before the list ask for an acknowledgement, which this protocol never sends.
		if json.Unmarshal([]byte(strings.TrimLeft(body, "0123456789")), &parts) == nil && len(parts) > 0 && json.Unmarshal(parts[0], &event) == nil {
			handle(event, append(parts, nil)[1])
		}
	}
}

// emit never waits. It disconnects a client that keeps causing replies without reading them.
func (s *socket) emit(event string, payload any) {
	text, err := json.Marshal([]any{event, payload})
	if err != nil || s.unsentBytes.Load() > 8*sendWindow {
		s.conn.Close(true)
		return
	}
	s.send("2" + string(text))
}

func (s *socket) send(text string) {
	s.unsentBytes.Add(int64(len(text)))
	s.conn.Send(strings.NewReader(text), nil, func(transports.Transport) {
		s.unsentBytes.Add(-int64(len(text)))
		select {
		case s.sent <- struct{}{}:
		default:
		}
	})
}

// awaitSendWindow waits until the client can take more data, and reports whether it is still connected.
func (s *socket) awaitSendWindow() bool {
	for s.unsentBytes.Load() > sendWindow && s.ctx.Err() == nil {
		select {
		case <-s.sent:
		case <-s.ctx.Done():
		case <-time.After(sendTimeout):
			s.conn.Close(true)
			return false
		}
	}
	return s.ctx.Err() == nil
}
