//go:build !wasm

package botcall

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"time"

	"github.com/aicodebattle/acb/layers/outbound"
)

// A temporary failure is one that a restart of the bot, or a cloud provider's rate limit, causes for a moment.
const (
	firstPause, longestPause = 20 * time.Millisecond, 320 * time.Millisecond
	// healthRetryTime limits how long a health check of a stopped bot takes.
	healthRetryTime = 3 * time.Second
	// timeToAnswer is the least time that is left to a repeated request.
	timeToAnswer = 100 * time.Millisecond
)

func isTemporaryStatus(code int) bool {
	switch code {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return false
}

// isTemporaryError reports whether a connection was refused, or was closed before the answer was complete.
// It does not compare error numbers, because those differ on Windows.
func isTemporaryError(err error) bool {
	if errors.Is(err, outbound.ErrRefused) || errors.As(err, new(*net.DNSError)) {
		return false
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok {
		return !failed.Timeout() && (failed.Op == "dial" || failed.Op == "read" || failed.Op == "write")
	}
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// isList tells an unsigned bot's reply, which counts with any status, from a provider's error message.
func isList(body []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(withoutBOM(body)), []byte("[")) }

// retry calls try again while the last exchange failed temporarily, with a growing pause. It stops
// shortly before the deadline, so that the caller still has the real failure and not a timeout.
func (h *HTTP) retry(ctx context.Context, deadline time.Time, try func()) {
	for pause := firstPause; h.failedTemporarily; pause = min(2*pause, longestPause) {
		// The random part keeps the matches that were throttled together from trying again together.
		wait := pause/2 + rand.N(pause/2)
		if time.Until(deadline) < wait+timeToAnswer {
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		try()
	}
}

// HealthWithRetries is like Health, but repeats the request for a few seconds after a temporary failure.
func (h *HTTP) HealthWithRetries(ctx context.Context, limit time.Duration) *Failure {
	started := time.Now()
	failure := h.Health(ctx, limit)
	h.retry(ctx, started.Add(min(limit, healthRetryTime)), func() {
		failure = h.Health(ctx, timeLeft(started, limit))
	})
	return withWholeLimit(failure, limit)
}

// retryTurn repeats a turn's request inside the turn's one time limit.
func (h *HTTP) retryTurn(ctx context.Context, call Call, started time.Time, answer Answer) Answer {
	deadline := started.Add(call.Timeout)
	if call.Timeout == 0 {
		deadline = started.Add(WarmUpTime)
	}
	h.retry(ctx, deadline, func() {
		again := call
		again.Timeout = timeLeft(started, call.Timeout)
		answer = h.sendTurn(ctx, again, time.Now())
	})
	answer.Failure = withWholeLimit(answer.Failure, call.Timeout)
	answer.Took = time.Since(started)
	return answer
}

// timeLeft returns 0, which means unlimited, only if limit is 0.
func timeLeft(started time.Time, limit time.Duration) time.Duration {
	if limit == 0 {
		return 0
	}
	return max(limit-time.Since(started), time.Nanosecond)
}

// withWholeLimit makes a timeout name the whole time limit, and not the part that was left for the last try.
func withWholeLimit(failure *Failure, limit time.Duration) *Failure {
	if failure != nil && failure.Kind == Timeout {
		failure.Detail = timedOut(limit.Round(time.Millisecond)).Detail
	}
	return failure
}
