package register_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/signing"
)

// nestedBot sends its first unit north. In the flat dialect it finds no position, and its order is ignored.
type nestedBot struct{}

func (nestedBot) Turn(dst []byte, _ string, request []byte) ([]byte, error) {
	var view struct {
		Bots []struct{ Position map[string]int }
	}
	if err := json.Unmarshal(request, &view); err != nil {
		return nil, err
	}
	position, err := json.Marshal(view.Bots[0].Position)
	return fmt.Appendf(dst, `{"moves":[{"position":%s,"direction":"N"}]}`, position), err
}

func TestVerificationNamesTheRealCause(t *testing.T) {
	t.Parallel()
	rejects := func(rejected func(*http.Request) bool) func(string) http.HandlerFunc {
		return func(secret string) http.HandlerFunc {
			return func(w http.ResponseWriter, r *http.Request) {
				if rejected(r) {
					w.WriteHeader(http.StatusUnauthorized)
					return
				}
				botserver.Handler(functiontest.Idle{}, secret).ServeHTTP(w, r)
			}
		}
	}
	for name, test := range map[string]struct {
		handler    func(secret string) http.HandlerFunc
		code, want string
	}{
		"401 on turn 0 alone": {rejects(func(r *http.Request) bool { return r.Header.Get(signing.HeaderTurn) == "0" }), "status", "Turns count from 0"},
		"401 on /health":      {rejects(func(r *http.Request) bool { return r.Method == http.MethodGet }), "health", "must not require a signature"},
		"the wrong dialect": {func(secret string) http.HandlerFunc {
			return botserver.Handler(nestedBot{}, secret).ServeHTTP
		}, "dialect", "--dialect nested"},
		"a web page": {func(string) http.HandlerFunc {
			return func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Continue?</html>") }
		}, "json", "a web page answered"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := functiontest.New(t)
			bot := a.ServeBot("mine")
			bot.Handler = test.handler(bot.Secret)
			answer := registerWith(a, obj{"name": bot.Name, "endpoint_url": bot.URL, "secret": bot.Secret}).ExpectVerdict(201, "pending", test.code)
			if text := fmt.Sprint(answer["problems"]); !strings.Contains(text, test.want) || strings.Contains(text, "its clock") {
				t.Error(text)
			}
		})
	}
}

func TestANestedBotIsActiveOnceItsDialectIsSet(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	bot := a.ServeBot("mine")
	bot.Handler = botserver.Handler(nestedBot{}, bot.Secret).ServeHTTP
	registerWith(a, obj{"name": bot.Name, "endpoint_url": bot.URL, "secret": bot.Secret}).ExpectVerdict(201, "pending", "dialect")
	a.Call("POST /api/update", bot.Secret, obj{"bot_id": bot.Name, "dialect": "nested"}).ExpectVerdict(200, "active")
}

func TestRegisteringAPendingNameAgainPointsToUpdate(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	registerWithoutSecret(a)
	refusal := registerWith(a, obj{"name": "late-1", "endpoint_url": "https://late.example"}).Expect(409)
	if text := fmt.Sprint(refusal); !strings.Contains(text, "acb update Late-1") {
		t.Error(text)
	}
}
