// Package botserver turns a strategy, which is a bot's Go code, into an HTTP handler that the arena can
// call. Handler implements the signed bot protocol. Unsigned is for the games whose bots use plain HTTP.
package botserver

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/signing"
)

// maxRequest is larger than any request that a game sends.
const maxRequest = 8 << 20

// ErrUnavailable is returned by a strategy when its host has failed, and not the bot. Handler responds with status 503.
var ErrUnavailable = errors.New("the bot is not available")

// These names are in canonical letter case, so that net/http need not convert them in every turn.
var (
	headerMatchID   = http.CanonicalHeaderKey(signing.HeaderMatchID)
	headerTurn      = http.CanonicalHeaderKey(signing.HeaderTurn)
	headerTimestamp = http.CanonicalHeaderKey(signing.HeaderTimestamp)
	headerBotID     = http.CanonicalHeaderKey(signing.HeaderBotID)
	headerSignature = http.CanonicalHeaderKey(signing.HeaderSignature)
)

// Handler serves GET /health and POST /turn. It checks the signature of each turn's request, and signs the reply.
func Handler(strategy botcall.Strategy, secret string) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /health", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "ok\n")
	})
	mux.HandleFunc("POST /turn", func(w http.ResponseWriter, r *http.Request) {
		body, ok := readBody(w, r)
		if !ok {
			return
		}
		if problem := authenticate(r.Header, secret, body); problem != "" {
			http.Error(w, problem, http.StatusUnauthorized)
			return
		}
		reply, err := strategy.Turn(nil, r.Header.Get(headerBotID), body)
		if errors.Is(err, ErrUnavailable) {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		} else if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		signature := signing.Reply(secret, r.Header.Get(headerMatchID), r.Header.Get(headerTurn), reply)
		w.Header()[signing.HeaderSignature] = []string{signature}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(reply)
	})
	return mux
}

// Unsigned serves a POST to any path, for a game whose bots do not sign. Each reply carries
// the signing.Token of the secret, which proves who owns the bot.
func Unsigned(strategy botcall.Strategy, secret string) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /", func(w http.ResponseWriter, r *http.Request) {
		body, ok := readBody(w, r)
		if !ok {
			return
		}
		reply, err := strategy.Turn(nil, "", body)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		w.Header()[signing.HeaderToken] = []string{signing.Token(secret)}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(reply)
	})
	return mux
}

func readBody(w http.ResponseWriter, r *http.Request) (body []byte, ok bool) {
	// Content-Length cannot be trusted, so reserve no more than a usual request needs.
	const usualRequest = 64 << 10
	buffer := bytes.NewBuffer(make([]byte, 0, min(r.ContentLength, usualRequest)+bytes.MinRead))
	_, err := buffer.ReadFrom(http.MaxBytesReader(w, r.Body, maxRequest))
	if err != nil {
		http.Error(w, "the request is cut off, or over 8 MiB", http.StatusRequestEntityTooLarge)
	}
	return buffer.Bytes(), err == nil
}

func authenticate(header http.Header, secret string, body []byte) (problem string) {
	timestamp := header.Get(headerTimestamp)
	ours := signing.Request(secret, header.Get(headerMatchID), header.Get(headerTurn), timestamp, body)
	if !signing.Equal(header.Get(headerSignature), ours) {
		return "wrong signature: the caller and this bot have different secrets"
	}
	sent, err := strconv.ParseInt(timestamp, 10, 64)
	if err != nil || time.Now().Truncate(time.Second).Sub(time.Unix(sent, 0)).Abs() > signing.MaxSkew {
		return "the timestamp is more than 30 s from this bot's clock"
	}
	return ""
}
