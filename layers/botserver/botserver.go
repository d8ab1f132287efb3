// Package botserver serves a strategy as a bot of the signed HTTP protocol.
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

// maxRequest is above the largest request that any game makes.
const maxRequest = 8 << 20

// ErrUnavailable is how a strategy says that the fault is its host's. Handler answers it with 503.
var ErrUnavailable = errors.New("the bot is not available")

// The headers as net/http files them, which spares it the change of letter case in every turn.
var (
	headerMatchID   = http.CanonicalHeaderKey(signing.HeaderMatchID)
	headerTurn      = http.CanonicalHeaderKey(signing.HeaderTurn)
	headerTimestamp = http.CanonicalHeaderKey(signing.HeaderTimestamp)
	headerBotID     = http.CanonicalHeaderKey(signing.HeaderBotID)
	headerSignature = http.CanonicalHeaderKey(signing.HeaderSignature)
)

// Handler answers GET /health and POST /turn.
func Handler(strategy botcall.Strategy, secret string) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /health", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "ok\n")
	})
	mux.HandleFunc("POST /turn", func(w http.ResponseWriter, r *http.Request) {
		body, whole := readBody(w, r)
		if !whole {
			return
		}
		if fault := authenticate(r.Header, secret, body); fault != "" {
			http.Error(w, fault, http.StatusUnauthorized)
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

// Unsigned answers a POST to any path, for a game whose bots do not sign. Each reply carries the secret's token.
func Unsigned(strategy botcall.Strategy, secret string) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /", func(w http.ResponseWriter, r *http.Request) {
		body, whole := readBody(w, r)
		if !whole {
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

func readBody(w http.ResponseWriter, r *http.Request) (body []byte, whole bool) {
	// The stated length is only a claim, so it reserves no more than a usual request needs.
	const usualRequest = 64 << 10
	buffer := bytes.NewBuffer(make([]byte, 0, min(r.ContentLength, usualRequest)+bytes.MinRead))
	_, err := buffer.ReadFrom(http.MaxBytesReader(w, r.Body, maxRequest))
	if err != nil {
		http.Error(w, "the request is cut off, or over 8 MiB", http.StatusRequestEntityTooLarge)
	}
	return buffer.Bytes(), err == nil
}

func authenticate(header http.Header, secret string, body []byte) (fault string) {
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
