//go:build unix

package botcall

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

func TestExecBotsThatMisbehave(t *testing.T) {
	// Each step is the expected result of a turn: "ok" if the bot echoes the request, a kind of
	// failure, or another line.
	for name, c := range map[string]struct{ script, steps string }{
		"echoes":          {`cat`, "ok ok ok"},
		"has blank lines": {`while read -r l; do printf '\n\357\273\277%s\r\n\n' "$l"; done`, "ok ok"},
		"does not exist":  {`./no-such-bot`, "unreachable unreachable"},
		"dies":            {`head -n 1`, "ok unreachable unreachable"},
		"closes output":   {`exec cat >/dev/null`, "unreachable"},
		"hangs":           {`read -r l; sleep 600`, "timeout timeout timeout"},
		"ignores signals": {`trap '' TERM INT HUP PIPE; read -r l; while :; do sleep 1; done`, "timeout"},
		"answers late":    {`read -r a; read -r b; echo "$a"; echo "$b"; cat`, "timeout ok ok"},
		"drops a request": {`grep --line-buffered -v :0`, "timeout timeout ok ok"},
		"logs once":       {`read -r l; printf '[info]\n%s\n' "$l"; cat`, "[info] ok ok"},
		"logs a dict":     {`read -r l; echo "{'id':0}"; echo "$l"; cat`, "{'id':0} ok ok"},
		"logs and thinks": {`read -r l; echo log; sleep 0.3; echo more; echo "$l"; cat`, "log ok ok"},
		"logs afterwards": {`read -r l; echo "$l"; echo log; cat`, "ok log ok ok"},
		"logs when late":  {`read -r a; read -r b; echo log; echo "$a"; echo "$b"; cat`, "timeout ok ok"},
		"gives a bad one": {`read -r l; echo '{bad'; cat`, "{bad ok ok"},
		"logs and dies":   {`read -r l; echo log`, "log unreachable"},
		"floods one line": {`read -r l; head -c 3000000 /dev/zero; echo; cat`, "too_large ok"},
		"floods forever":  {`read -r l; cat /dev/zero`, "too_large timeout timeout too_large"},
		"floods lines":    {`read -r l; yes`, "y y y"},
		"floods blanks":   {`read -r l; yes ''`, "timeout"},
		"floods its log":  {`head -c 3000000 /dev/zero >&2; cat`, "ok ok"},
	} {
		t.Run(name, func(t *testing.T) {
			bot := &Exec{Command: c.script, Stderr: io.Discard}
			defer bot.Close()
			bot.WarmUp(t.Context())
			for turn, want := range strings.Fields(c.steps) {
				call := Call{Turn: turn, Body: fmt.Appendf(nil, `{"turn":%d}`, turn), Timeout: time.Minute}
				if want == Timeout {
					call.Timeout = 50 * time.Millisecond
				}
				answer := bot.Turn(t.Context(), call)
				got := strings.Replace(string(answer.Body), string(call.Body), "ok", 1)
				if answer.Failure != nil {
					got = answer.Failure.Kind
				}
				if got != want {
					t.Fatalf("turn %d: got %.40q, want %s", turn, got, want)
				}
			}
		})
	}
}

func TestAFullPipeDoesNotBlockTheCaller(t *testing.T) {
	bot := &Exec{Command: `head -n 1; sleep 600`}
	defer bot.Close()
	bot.Turn(t.Context(), Call{Body: []byte("{}")})
	for range 2 {
		if f := bot.Turn(t.Context(), Call{Body: make([]byte, 1<<20), Timeout: 20 * time.Millisecond}).Failure; f == nil || f.Kind != Timeout {
			t.Fatalf("got %+v", f)
		}
	}
}

func TestStartUpDoesNotCountAgainstTheTimeout(t *testing.T) {
	bot := &Exec{Command: `sleep 1.5; cat`}
	defer bot.Close()
	if f := bot.Turn(t.Context(), Call{Body: []byte("{}"), Timeout: time.Second}).Failure; f != nil {
		t.Error(f.Explain())
	}
}

func TestCloseEndsTheBotsChildren(t *testing.T) {
	log, held, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	bot := &Exec{Command: `sleep 600 & cat`, Stderr: held}
	bot.Turn(t.Context(), Call{Body: []byte("{}")})
	bot.Close()
	_ = held.Close()
	_ = log.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := log.Read(make([]byte, 1)); !errors.Is(err, io.EOF) {
		t.Errorf("something still holds the log open: %v", err)
	}
}
