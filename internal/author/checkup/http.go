package checkup

import (
	"context"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/signing"
)

func (c *checker) checkHealth(ctx context.Context) error {
	bot := &botcall.HTTP{Transport: c.wire, URL: c.bot.URL, Secret: c.bot.Secret}
	failure := bot.Health(ctx, botcall.WarmUpTime)
	if failure != nil && failure.Kind != botcall.Timeout {
		bot.WarmUp(ctx) // It may have been started a moment ago.
		failure = bot.Health(ctx, botcall.WarmUpTime)
	}
	switch {
	case failure == nil:
	case failure.Kind == botcall.Unreachable || isRedirect(failure.Status):
		c.reportFailure("GET /health", failure)
		c.blocked = failure.Kind == botcall.Unreachable
	default:
		c.fault("health", "Answer GET /health with 200, and ask no signature for it. The ladder drops a bot that does not.",
			"GET /health failed: %s", failure.Explain())
	}
	return nil
}

// prober asks for one turn again and again, and gives the status of each answer, or 0 if none came.
type prober func(body []byte) int

func (c *checker) probe(ctx context.Context, turn int) (prober, []byte, error) {
	s, err := c.spar(1, nil)
	if err != nil {
		return nil, nil, err
	}
	if err := s.skipTo(turn); err != nil {
		return nil, nil, err
	}
	bot := c.bot.Open().Bot
	return func(body []byte) int {
		if failure := bot.Turn(ctx, s.call(body, c.timeout)).Failure; failure != nil {
			return failure.Status
		}
		return http.StatusOK
	}, s.state.AppendRequest(nil, tested, c.bot.Dialect), nil
}

// workingProbe is for checks that change a request, which tell nothing unless the unchanged one is answered.
func (c *checker) workingProbe(ctx context.Context) (prober, []byte, error) {
	// Some bots fail on turn 0, and some on any other until they have seen that one.
	for _, turn := range []int{1, 0} {
		ask, body, err := c.probe(ctx, turn)
		if err != nil {
			return nil, nil, err
		}
		if status := ask(body); status == http.StatusOK {
			return ask, body, nil
		} else if status == 0 {
			break
		}
	}
	return nil, nil, errNotMade
}

func isRedirect(status int) bool { return status/100 == 3 }

func isRefusal(status int) bool {
	return status == http.StatusUnauthorized || status == http.StatusForbidden
}

func (c *checker) checkSignedRequests(ctx context.Context) error {
	ask, body, err := c.probe(ctx, 1) // A bot may have a fault of its own with turn 0.
	if err != nil {
		return err
	}
	status := ask(body)
	if status >= http.StatusBadRequest {
		status = c.findScheme(ask, body, status)
	}
	for _, slip := range c.wire.scheme {
		c.fault(slip.code, slip.mend, "When it checks a request, the bot %s", slip.habit)
	}
	switch {
	case isRefusal(status):
		c.explainRefusal(status)
		c.blocked = true
	case status == 0 || isRedirect(status) || status == http.StatusNotFound:
		return errNotMade // The opening turns will say what is wrong.
	}
	return nil
}

// findScheme leaves the wire signing in the way that gets past the bot's refusal, if one does.
func (c *checker) findScheme(ask prober, body []byte, refusal int) (status int) {
	for _, c.wire.scheme = range requestSchemes[1:] {
		status := ask(body)
		if status == 0 {
			break
		}
		if status == http.StatusOK || isRefusal(refusal) && !isRefusal(status) && status != http.StatusTooManyRequests {
			return status
		}
	}
	c.wire.scheme = nil
	return refusal
}

func (c *checker) explainRefusal(status int) {
	if theirs, err := http.ParseTime(c.wire.header.Get("Date")); err == nil && time.Since(theirs).Abs() > signing.MaxSkew {
		c.fault("clock", "Set both machines' clocks by NTP.",
			"The bot refuses a good request, and its clock is %s from this machine's", time.Since(theirs).Abs().Round(time.Second))
		return
	}
	c.fault("secret", `Give the bot's own secret with --secret or $ACB_SECRET; a kit takes "dev" only with --dev or ACB_DEV=1. `+
		"If the secrets agree, try the bot's signing on the example in docs/authors/protocol.md.",
		"The bot answers %d to a request with a good signature, and no common slip explains it", status)
}

// checkOtherSpellings finds slips that do no harm only as long as nothing on the way changes.
func (c *checker) checkOtherSpellings(ctx context.Context) error {
	ask, body, err := c.workingProbe(ctx)
	if err != nil {
		return err
	}
	if slip := reencoded(); !c.hasFault(slip.code) && ask(append(spaced(body), '\n')) >= http.StatusBadRequest {
		c.fault(slip.code, slip.mend, "The bot refuses a well-signed request whose JSON has other spacing, so it %s", slip.habit)
	}
	status := c.tampered(ask, body, func(header http.Header, _ func([]byte)) {
		for _, name := range []string{signing.HeaderMatchID, signing.HeaderTurn, signing.HeaderTimestamp, signing.HeaderBotID, signing.HeaderSignature} {
			header[strings.ToLower(name)] = header[name]
			delete(header, name)
		}
	})
	if status != http.StatusOK {
		c.warn("header_case", "Read header names in any letter case.", "The bot fails when header names are in lower case, as HTTP/2 and cloud functions pass them")
	}
	return nil
}

func (c *checker) tampered(ask prober, body []byte, tamper func(http.Header, func([]byte))) int {
	replies := c.wire.replies
	c.wire.tamper = tamper
	defer func() { c.wire.tamper, c.wire.replies = nil, replies }()
	return ask(body)
}

func (c *checker) checkRefusals(ctx context.Context) error {
	ask, body, err := c.workingProbe(ctx)
	if err != nil {
		return err
	}
	dated := func(offset time.Duration) func(http.Header, func([]byte)) {
		return func(header http.Header, sign func([]byte)) {
			header[signing.HeaderTimestamp] = []string{strconv.FormatInt(time.Now().Add(offset).Unix(), 10)}
			sign(body)
		}
	}
	var forged, stale, misnamed []string
	for _, bad := range []struct {
		what     string
		accepted *[]string
		tamper   func(http.Header, func([]byte))
	}{
		{"a made-up signature", &forged, func(h http.Header, _ func([]byte)) { h[signing.HeaderSignature] = []string{hexDigest(nil)} }},
		{"no signature", &forged, func(h http.Header, _ func([]byte)) { delete(h, signing.HeaderSignature) }},
		{"another body's signature", &forged, func(_ http.Header, sign func([]byte)) { sign([]byte("{}")) }},
		{"a timestamp 90 s old", &stale, dated(-3 * signing.MaxSkew)},
		{"a timestamp 90 s ahead", &stale, dated(3 * signing.MaxSkew)},
	} {
		if status := c.tampered(ask, body, bad.tamper); status == http.StatusOK {
			*bad.accepted = append(*bad.accepted, bad.what)
		} else if status != http.StatusUnauthorized {
			misnamed = append(misnamed, bad.what)
		}
	}
	if forged != nil {
		c.fault("forged_accepted", "Work out the request's signature yourself, compare it in constant time, and answer 401 if it differs or is missing.",
			"The bot accepts a forged request: one with %s", strings.Join(forged, ", or "))
	}
	if stale != nil {
		c.fault("stale_accepted", "Answer 401 when X-ACB-Timestamp is more than 30 s from your clock, either way.",
			"The bot accepts a request with %s", strings.Join(stale, ", or "))
	}
	if misnamed != nil {
		c.warn("refusal_status", "Answer 401, so that a wrong secret shows as one.", "The bot refuses, but not with 401, a request with %s", strings.Join(misnamed, ", or "))
	}
	return nil
}

func (c *checker) checkSignedReplies(context.Context) error {
	const mend = "Send X-ACB-Signature with each reply: the HMAC-SHA256 of {match_id}.{turn}.{sha256(body)}, in hex."
	replies := c.wire.replies
	for _, slip := range replies.slips {
		c.fault(slip.code, slip.mend, "When it signs a reply, the bot %s", slip.habit)
	}
	switch {
	case replies.missing > 0:
		c.fault("unsigned_reply", mend, "The bot's reply has no signature")
	case replies.wrong > 0:
		c.fault("reply_signature", mend+" Check too that --secret is the bot's own.", "The bot's reply has a wrong signature, and no common slip explains it")
	case replies.wrongAtZero > 0:
		c.fault("turn_zero", turnZeroMend, "The reply's signature is wrong on turn 0 alone")
	case replies.right == 0 && replies.slips == nil:
		return errNotMade
	}
	return nil
}
