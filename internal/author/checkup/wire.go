package checkup

import (
	"bytes"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/signing"
)

// wire stands between the arena's own HTTP client and the bot. It notes the bot's slips in
// signing and makes up for them, so that one run also finds the faults that lie behind those.
type wire struct {
	next   http.RoundTripper
	secret string
	// scheme signs requests.
	scheme scheme
	// tamper, if set, changes a request's headers. It can sign them again.
	tamper func(header http.Header, sign func(body []byte))

	// header is the last response's.
	header  http.Header
	replies replyTally
}

// replyTally counts how the bot signed its replies.
type replyTally struct {
	right, missing int
	// wrong and wrongAtZero count signatures that no scheme explains, the latter those of turn 0.
	wrong, wrongAtZero int
	slips              scheme
}

func (w *wire) RoundTrip(request *http.Request) (*http.Response, error) {
	w.header = nil
	isTurn, sent := request.Method == http.MethodPost, request.Header.Clone()
	if isTurn {
		body, err := io.ReadAll(request.Body)
		if err != nil {
			return nil, err
		}
		request = request.Clone(request.Context())
		request.Body = io.NopCloser(bytes.NewReader(body))
		w.signRequest(request.Header, body)
	}
	response, err := w.next.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	w.header = response.Header
	if !isTurn || response.StatusCode != http.StatusOK {
		return response, nil
	}
	defer response.Body.Close()
	packed, err := io.ReadAll(io.LimitReader(response.Body, 2*botcall.MaxReply))
	if err != nil {
		return nil, err
	}
	response.Body = io.NopCloser(bytes.NewReader(packed))
	w.signReply(sent, response.Header, packed)
	return response, nil
}

// sentAs reads a header of ours, whose letter case is not the one that Header.Get looks for.
func sentAs(header http.Header, name string) string { return header[name][0] }

func (w *wire) signRequest(header http.Header, body []byte) {
	sign := func(body []byte) {
		r := newRecipe(w.secret, body, sentAs(header, signing.HeaderMatchID), sentAs(header, signing.HeaderTurn), sentAs(header, signing.HeaderTimestamp))
		header[signing.HeaderSignature] = []string{w.scheme.sign(r)}
	}
	sign(body)
	if w.tamper != nil {
		w.tamper(header, sign)
	}
}

func (w *wire) signReply(sent, received http.Header, packed []byte) {
	turn := sentAs(sent, signing.HeaderTurn)
	r := newRecipe(w.secret, packed, sentAs(sent, signing.HeaderMatchID), turn)
	r.timestamp = sentAs(sent, signing.HeaderTimestamp)
	if body, err := gz.Unpack(packed); err == nil {
		r.body = body
	}
	if len(r.body) > botcall.MaxReply {
		return
	}
	given := received.Get(signing.HeaderSignature)
	received.Set(signing.HeaderSignature, scheme(nil).sign(r))
	if given == "" {
		w.replies.missing++
		return
	}
	switch i := slices.IndexFunc(replySchemes, func(s scheme) bool { return strings.EqualFold(s.sign(r), given) }); {
	case i == 0:
		w.replies.right++
	case i > 0:
		w.replies.slips = replySchemes[i]
	case turn == "0":
		w.replies.wrongAtZero++
	default:
		w.replies.wrong++
	}
}
