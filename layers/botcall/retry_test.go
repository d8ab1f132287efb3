package botcall

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/aicodebattle/acb/layers/outbound"
)

var retriedCall = Call{MatchID: exampleCall.MatchID, BotID: exampleCall.BotID, Body: exampleCall.Body, Timeout: time.Minute, Retry: true}

var goodReply = reply(http.StatusOK, exampleSignature, exampleReply)

// failFirst fails the first three requests.
func failFirst(requests *atomic.Int32, fail http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) <= 3 {
			fail(w, r)
		} else {
			goodReply(w, r)
		}
	}
}

func resetConnection(w http.ResponseWriter, _ *http.Request) {
	conn, _, _ := http.NewResponseController(w).Hijack()
	_ = conn.(*net.TCPConn).SetLinger(0)
	_ = conn.Close()
}

func TestOnlyTemporaryFailuresAreTriedAgain(t *testing.T) {
	for name, test := range map[string]struct {
		fail    http.HandlerFunc
		retried bool
	}{
		"429":                 {reply(429, "", `{"Message":"Rate Exceeded."}`), true},
		"502":                 {reply(502, "", ""), true},
		"503":                 {reply(503, "", ""), true},
		"504":                 {reply(504, "", ""), true},
		"a reset connection":  {resetConnection, true},
		"a closed connection": {func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }, true},
		"half a reply":        {reply(200, "", "{", "Content-Length", "100"), true},
		"500":                 {reply(500, "", ""), false},
		"401":                 {reply(401, "", ""), false},
		"a wrong signature":   {reply(200, "00", exampleReply), false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var requests atomic.Int32
			failure := dial(t, serve(t, failFirst(&requests, test.fail))).Turn(t.Context(), retriedCall).Failure
			if got := requests.Load(); (failure == nil) != test.retried || !test.retried && got != 1 {
				t.Errorf("%d requests ended with %+v", got, failure)
			}
		})
	}
}

func TestATurnIsTriedAgainOnlyIfTheCallerAllowsIt(t *testing.T) {
	var requests atomic.Int32
	failure := dial(t, serve(t, failFirst(&requests, reply(503, "", "")))).Turn(t.Context(), exampleCall).Failure
	if failure == nil || requests.Load() != 1 {
		t.Errorf("%d requests ended with %+v", requests.Load(), failure)
	}
}

func TestAnUnsignedBotsReplyCountsWithAnyStatus(t *testing.T) {
	for body, want := range map[string]int32{`[{"task":"NOOP"}]`: 1, `{"Message":"Rate Exceeded."}`: 4} {
		var requests atomic.Int32
		bot := dial(t, serve(t, failFirst(&requests, reply(429, "", body))))
		bot.Unsigned = true
		if failure := bot.Turn(t.Context(), retriedCall).Failure; failure != nil || requests.Load() != want {
			t.Errorf("%s: %d requests ended with %+v", body, requests.Load(), failure)
		}
	}
}

type transportFunc func(*http.Request) (*http.Response, error)

func (f transportFunc) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func TestARestartedServerLosesNoTurn(t *testing.T) {
	server := httptest.NewServer(goodReply)
	bot := dial(t, server.URL)
	server.Close()
	network, refusals := bot.Transport, 0
	bot.Transport = transportFunc(func(r *http.Request) (*http.Response, error) {
		if refusals == 2 {
			r.URL.Host = serve(t, goodReply)[len("http://"):]
		}
		response, err := network.RoundTrip(r)
		if err != nil {
			refusals++
		}
		return response, err
	})
	if failure := bot.Turn(t.Context(), retriedCall).Failure; failure != nil || refusals != 2 {
		t.Errorf("%d refusals ended with %+v", refusals, failure)
	}
}

func TestLastingConnectionErrorsAreNotTemporary(t *testing.T) {
	for _, err := range []error{
		&net.OpError{Op: "dial", Err: fmt.Errorf("%w: private", outbound.ErrRefused)},
		&net.OpError{Op: "dial", Err: &net.DNSError{IsNotFound: true}},
		&net.OpError{Op: "dial", Err: os.ErrDeadlineExceeded},
		&net.OpError{Op: "remote error", Err: tls.AlertError(40)},
		&tls.CertificateVerificationError{Err: io.ErrNoProgress},
	} {
		if isTemporaryError(err) {
			t.Errorf("%v counts as temporary", err)
		}
	}
}

// throttled answers 429 until the given time has passed, and then never answers. It runs on a fake clock.
func throttled(duration time.Duration, requests *[]time.Duration) *HTTP {
	started := time.Now()
	return &HTTP{URL: &url.URL{Scheme: "http", Host: "bot.example"}, Transport: transportFunc(func(r *http.Request) (*http.Response, error) {
		*requests = append(*requests, time.Since(started))
		if time.Since(started) < duration {
			return &http.Response{StatusCode: http.StatusTooManyRequests, Body: http.NoBody}, nil
		}
		<-r.Context().Done()
		return nil, r.Context().Err()
	})}
}

func TestAllTriesShareOneDeadline(t *testing.T) {
	throttledDetail := "status 429" + statusHint(http.StatusTooManyRequests, false)
	for name, test := range map[string]struct {
		limit, throttledFor, shortest, longest time.Duration
		detail                                 string
	}{
		"throttled to the end":   {3 * time.Second, time.Hour, 2500 * time.Millisecond, 3 * time.Second, throttledDetail},
		"throttled, then silent": {3 * time.Second, time.Second, 3 * time.Second, 3 * time.Second, "no full answer within 3s"},
		"without a time limit":   {0, time.Hour, WarmUpTime - time.Second, WarmUpTime, throttledDetail},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var requests []time.Duration
				answer := throttled(test.throttledFor, &requests).Turn(t.Context(), Call{Timeout: test.limit, Retry: true})
				if answer.Failure.Detail != test.detail || answer.Took < test.shortest || answer.Took > test.longest {
					t.Errorf("%+v after %v", answer.Failure, answer.Took)
				}
				if first, fifth := requests[1]-requests[0], requests[5]-requests[4]; fifth < 8*first {
					t.Errorf("the pause does not grow: %v", requests)
				}
			})
		})
	}
}

func TestRetriesEndWithTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if took := throttled(time.Hour, new([]time.Duration)).Turn(ctx, retriedCall).Took; took != time.Second {
			t.Errorf("it took %v", took)
		}
	})
}

func TestAHealthCheckIsTriedAgainForAFewSeconds(t *testing.T) {
	var requests atomic.Int32
	if failure := dial(t, serve(t, failFirst(&requests, reply(429, "", "")))).HealthWithRetries(t.Context(), time.Minute); failure != nil {
		t.Error(failure.Explain())
	}
	synctest.Test(t, func(t *testing.T) {
		started := time.Now()
		failure := throttled(time.Hour, new([]time.Duration)).HealthWithRetries(t.Context(), time.Minute)
		if took := time.Since(started); failure.Status != http.StatusTooManyRequests || took > healthRetryTime {
			t.Errorf("%+v after %v", failure, took)
		}
	})
}
