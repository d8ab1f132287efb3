package botcall

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/outbound"
	"github.com/aicodebattle/acb/layers/signing"
)

// These are from the example in the protocol's documentation.
const (
	exampleReply     = `{"moves":[]}`
	exampleSignature = "e1c6f9a2321fe879cf32271d34aa9e3839ea1d90611d50e8ec61bf2ae39ffe52"
)

var exampleCall = Call{MatchID: "m_0a1b2c3d", BotID: "b_00000001", Body: []byte(`{"turn":0}`), Timeout: time.Minute}

func dial(t *testing.T, address string) *HTTP {
	t.Helper()
	u, err := ParseURL(address)
	if err != nil {
		t.Fatal(err)
	}
	transport := outbound.Policy{AllowPrivate: true}.Transport()
	t.Cleanup(transport.CloseIdleConnections)
	return &HTTP{Transport: transport, URL: u, Secret: "test-secret"}
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func reply(status int, signature, body string, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("x-acb-signature", signature)
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func signed(body string) string { return signing.Reply("test-secret", "m_0a1b2c3d", "0", []byte(body)) }

func TestTheBytesOnTheWire(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	received := make(chan string, 1)
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		request, _ := bufio.NewReader(conn).ReadString('}')
		received <- request
		_, _ = io.WriteString(conn, "HTTP/1.0 200 OK\r\nx-acb-signature: "+exampleSignature+"\r\n\r\n"+exampleReply)
	}()
	if answer := dial(t, "http://"+listener.Addr().String()).Turn(t.Context(), exampleCall); string(answer.Body) != exampleReply {
		t.Fatalf("got %+v", answer.Failure)
	}
	request := <-received
	timestamp := regexp.MustCompile(`\r\nX-ACB-Timestamp: (\d{10})\r\n`).FindStringSubmatch(request)
	if timestamp == nil || strings.Contains(request, "Idempotency") {
		t.Fatalf("got %q", request)
	}
	for _, line := range []string{
		"POST /turn HTTP/1.1", "Content-Type: application/json", "Content-Length: 10",
		"X-ACB-Match-Id: m_0a1b2c3d", "X-ACB-Turn: 0", "X-ACB-Bot-Id: b_00000001", `{"turn":0}`,
		"X-ACB-Signature: " + signing.Request("test-secret", "m_0a1b2c3d", "0", timestamp[1], []byte(`{"turn":0}`)),
	} {
		if !strings.Contains("\r\n"+request+"\r\n", "\r\n"+line+"\r\n") {
			t.Errorf("%q is not a line of %q", line, request)
		}
	}
}

func TestURLsAreJoined(t *testing.T) {
	for base, want := range map[string]string{
		"http://h":                 "http://h/turn",
		"HTTP://h:81/":             "http://h:81/turn",
		"https://h/a/b//":          "https://h/a/b/turn",
		"https://h?code=a%2Fb&x=/": "https://h/turn?code=a%2Fb&x=/",
		"https://h/a/?code=1#name": "https://h/a/turn?code=1",
		"https://h/a%2Fb/":         "https://h/a%2Fb/turn",
		"https://h/a%20b/turn/":    "https://h/a%20b/turn",
		"https://h/return":         "https://h/return/turn",
		"http://[::1]:8080\r\n":    "http://[::1]:8080/turn",
	} {
		if u, err := ParseURL(base); err != nil || joinPath(u, "turn").String() != want {
			t.Errorf("%q: got %v, %v, want %s", base, u, err, want)
		}
	}
	for _, bad := range []string{
		"", "h/KEY", "ftp://h/KEY", "http:///KEY", "http://h:0/KEY", "http://h:65536/KEY", "http://h/%KEY",
		"http://h/KEY" + strings.Repeat("a", maxURL), "http://h/KEY" + strings.Repeat("é", maxURL/4),
	} {
		if _, err := ParseURL(bad); err == nil || strings.Contains(err.Error(), "KEY") {
			t.Errorf("%.30q: got %v", bad, err)
		}
	}
}

func TestCleanReplies(t *testing.T) {
	full := exampleReply + strings.Repeat(" ", MaxReply-len(exampleReply))
	for name, handler := range map[string]http.HandlerFunc{
		"upper-case signature":     reply(200, strings.ToUpper(exampleSignature), exampleReply),
		"any content type":         reply(200, exampleSignature, exampleReply, "Content-Type", "image/png"),
		"gzip":                     reply(200, exampleSignature, gzipped(exampleReply), "Content-Encoding", "gzip"),
		"unlabelled gzip":          reply(200, exampleSignature, gzipped(exampleReply)),
		"mislabelled as gzip":      reply(200, exampleSignature, exampleReply, "Content-Encoding", "gzip"),
		"byte-order mark":          reply(200, signed("\uFEFF"+exampleReply), "\uFEFF"+exampleReply),
		"exactly 1 MiB":            reply(200, signed(full), full),
		"exactly 1 MiB compressed": reply(200, signed(full), gzipped(full)),
	} {
		if answer := dial(t, serve(t, handler)).Turn(t.Context(), exampleCall); strings.TrimSpace(string(answer.Body)) != exampleReply {
			t.Errorf("%s: got %+v", name, answer.Failure)
		}
	}
}

func endless(pause time.Duration, part string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		for r.Context().Err() == nil {
			if part != "" {
				_, _ = io.WriteString(w, part)
				w.(http.Flusher).Flush()
			}
			time.Sleep(pause)
		}
	}
}

func TestFailuresHaveTheirKinds(t *testing.T) {
	over := strings.Repeat("x", MaxReply+1)
	for name, c := range map[string]struct {
		kind    string
		handler http.HandlerFunc
	}{
		"silence":                  {Timeout, endless(time.Millisecond, "")},
		"a trickle":                {Timeout, endless(time.Millisecond, " ")},
		"a reset":                  {Unreachable, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }},
		"a short body":             {Unreachable, reply(200, exampleSignature, exampleReply, "Content-Length", "99")},
		"500":                      {Status, reply(500, signed("private"), "private")},
		"201":                      {Status, reply(201, exampleSignature, exampleReply)},
		"a redirect":               {Status, reply(307, "", "", "Location", "/private")},
		"no signature":             {Signature, reply(200, "", "private")},
		"a wrong signature":        {Signature, reply(200, exampleSignature, "private")},
		"signed after compression": {Signature, reply(200, signed(gzipped(exampleReply)), gzipped(exampleReply))},
		"truncated gzip":           {JSON, reply(200, exampleSignature, gzipped(exampleReply)[:15])},
		"one byte too many":        {TooLarge, reply(200, signed(over), over)},
		"large when decompressed":  {TooLarge, reply(200, signed(over), gzipped(over))},
		"a flood":                  {TooLarge, endless(0, over)},
	} {
		call := exampleCall
		if c.kind == Timeout {
			call.Timeout = 100 * time.Millisecond
		}
		answer := dial(t, serve(t, c.handler)).Turn(t.Context(), call)
		if f := answer.Failure; f == nil || f.Kind != c.kind || answer.Body != nil || strings.Contains(f.Detail, "private") || strings.Contains(f.Detail, "127.0.0.1") {
			t.Errorf("%s: got %+v, want %s", name, f, c.kind)
		}
	}
}

func TestTheOwnerSeesTheBodyButNotTheSecret(t *testing.T) {
	const secret = "0123456789abcdef0123"
	bot := dial(t, serve(t, reply(500, "", "key "+secret+" "+strings.Repeat("é", 500))))
	bot.Secret = secret
	if text := bot.Turn(t.Context(), exampleCall).Failure.Explain(); !strings.HasPrefix(text, `status 500; body "key [secret] éé`) || len(text) > 300 {
		t.Errorf("got %s", text)
	}
}

func TestWarmUpWaitsForAColdBot(t *testing.T) {
	var calls atomic.Int32
	bot := dial(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method+" "+r.RequestURI != "GET /base/health?code=1" {
			t.Errorf("got %s %s", r.Method, r.RequestURI)
		}
		if calls.Add(1) < 2 {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	})+"/base/?code=1")
	bot.WarmUp(t.Context())
	if calls.Load() != 2 {
		t.Errorf("got %d calls, want one refused and one answered", calls.Load())
	}
}

func TestABotMayCloseAConnectionThatItKeptOpen(t *testing.T) {
	server := httptest.NewServer(reply(200, exampleSignature, exampleReply))
	defer server.Close()
	bot := dial(t, server.URL)
	for range 50 {
		if failure := bot.Turn(t.Context(), exampleCall).Failure; failure != nil {
			t.Fatal(failure.Explain())
		}
		server.CloseClientConnections()
	}
}
