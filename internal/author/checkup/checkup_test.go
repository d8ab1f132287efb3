package checkup

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/internal/author/botarg"
	"github.com/aicodebattle/acb/internal/shared/testbot"
)

// shortGame is a small, short game, so that most tests avoid the long match that produces a large state.
type shortGame struct{ grid.Game }

func (g shortGame) Prepare(options engine.Options) (engine.Setup, error) {
	options.MaxTurns, options.Settings = 12, nil
	options.Map = []byte(`{"rows":30,"cols":30,"energy_nodes":[[12,11]],"cores":[{"pos":[10,10],"owner":0},{"pos":[25,25],"owner":1}]}`)
	return g.Game.Prepare(options)
}

// expect checks a bot. want lists the expected codes, with warnings in parentheses, and then a question mark if checks are skipped.
func expect(t *testing.T, game engine.Game, timeout time.Duration, arg, want string) {
	t.Helper()
	bots, err := botarg.Parse([]string{arg}, game, testbot.Secret, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	report, err := Run(t.Context(), game, bots[0], timeout)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range report.Faults {
		got = append(got, f.Code)
		if f.Problem == "" || f.Fix == "" {
			t.Errorf("%+v lacks a problem or a fix", f)
		}
	}
	for _, f := range report.Warnings {
		got = append(got, "("+f.Code+")")
	}
	if len(report.Skipped) > 0 {
		got = append(got, "?")
	}
	if strings.Join(got, " ") != want || report.OK != (len(report.Faults) == 0) {
		t.Errorf("got %q, want %q: %+v", got, want, report)
	}
}

func TestMistakesOverHTTP(t *testing.T) {
	url := testbot.Serve(t)
	for mistakes, want := range map[string]string{
		"good":                  "",
		"untidy":                "",
		"nested#dialect=nested": "",
		"hex_key":               "hex_key hex_key",
		"no_timestamp":          "no_timestamp",
		"reply_timestamp":       "reply_timestamp",
		"no_digest":             "no_digest no_digest",
		"reencode":              "reencoded_body",
		"reencode_compact":      "reencoded_body",
		"reencode_reply":        "reencoded_body",
		"sign_compressed":       "signed_gzip",
		"base64":                "base64_signature",
		"wrong_signature":       "reply_signature",
		"turn_zero":             "turn_zero",
		"blank_zero":            "turn_zero",
		"trusting+unsigned":     "forged_accepted stale_accepted unsigned_reply",
		"optional_signature":    "forged_accepted",
		"any_time":              "stale_accepted",
		"nested":                "dialect",
		"good#dialect=nested":   "dialect",
		"redirect":              "redirect ?",
		"no_health":             "health",
		"not_json":              "json ?",
		"no_moves":              "schema ?",
		"huge":                  "too_large ?",
		"long_direction":        "ignored_orders",
		"needs_memory":          "large_state",
		"good#secret=another":   "secret ?",
		"twice":                 "(ignored_orders)",
		"idle":                  "(idle)",
		"forbidden":             "(refusal_status)",
		"exact_case":            "(header_case)",

		"hex_key+no_timestamp+reencode+any_time+turn_zero+nested": "hex_key no_timestamp reencoded_body dialect turn_zero stale_accepted hex_key",
	} {
		t.Run(mistakes, func(t *testing.T) { expect(t, shortGame{}, time.Minute, url+"/"+mistakes, want) })
	}
}

func TestMistakesOfOtherKindsOfBot(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: starts many bot processes")
	}
	for mistakes, want := range map[string]string{
		"untidy":    "",
		"turn_zero": "turn_zero",
		"nested":    "dialect",
		"chatty":    "json ?",
		"once":      "repeated_turn",
	} {
		t.Run(mistakes, func(t *testing.T) { expect(t, shortGame{}, time.Minute, testbot.Exec(t, mistakes), want) })
	}
	t.Run("house bot", func(t *testing.T) { expect(t, shortGame{}, time.Minute, "hunter", "") })
	t.Run("no command", func(t *testing.T) { expect(t, shortGame{}, time.Minute, "exec:./no-such-bot", "unreachable ?") })
	t.Run("no answer", func(t *testing.T) { expect(t, shortGame{}, 50*time.Millisecond, "exec:cat >/dev/null; :", "timeout ?") })
}

// The bot is slow only with 100 units or more.
func TestSlowOnALargeState(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: waits for a turn's time limit")
	}
	t.Parallel()
	expect(t, grid.Game{}, 2*time.Second, testbot.Exec(t, "slow"), "too_slow")
}

func TestServersThatAreNotBots(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: waits for a server that never starts")
	}
	t.Parallel()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/late/health":
		case "/late/turn":
			w.Header().Set("Date", time.Now().Add(-time.Hour).UTC().Format(http.TimeFormat))
			w.WriteHeader(http.StatusUnauthorized)
		case "/gone/health":
			panic(http.ErrAbortHandler)
		default:
			http.NotFound(w, r)
		}
	}))
	defer server.Close()
	expect(t, shortGame{}, time.Minute, server.URL+"/late", "clock ?")
	expect(t, shortGame{}, time.Minute, server.URL, "health status ?")
	expect(t, shortGame{}, time.Minute, server.URL+"/gone", "unreachable ?")
}
