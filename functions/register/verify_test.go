package register_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/functions/register"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/signing"
)

// registerWithoutSecret lets the arena choose the secret, and returns it. The bot does not have that secret yet.
func registerWithoutSecret(a *functiontest.Arena) (bot *functiontest.BotServer, secret string) {
	bot = a.ServeBot("late")
	answer := registerWith(a, obj{"name": " Late-1 ", "endpoint_url": " https://late.example/turn/ ", "owner": " 山田 "}).
		ExpectVerdict(201, "pending", "not_verified")
	bot.ID = answer["bot_id"].(string)
	return bot, answer["shared_secret"].(string)
}

func verify(a *functiontest.Arena, botID, secret string) functiontest.Reply {
	a.Helper()
	return a.Call("POST /api/verify", secret, obj{"bot_id": botID})
}

func TestAPendingBotIsNeitherCalledNorListed(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	bot, _ := registerWithoutSecret(a)
	a.Run("healthcheck")
	a.PlayRound()
	a.Equal([]any{bot.Calls.Load(), len(functiontest.ReadFile[published.Directory](a, "data/bots/index.json").Bots)}, []int{0, 2})
}

func TestABotPlaysOnceItHasTheArenasSecretAndIsVerified(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	bot, secret := registerWithoutSecret(a)
	verify(a, bot.ID, secret).ExpectVerdict(200, "pending", "status")
	bot.Secret = secret
	verify(a, bot.ID, secret).ExpectVerdict(200, "active")
	a.PlayRound()
	profile := a.Profile(bot.ID)
	a.Equal([]any{profile.Name, profile.Owner, profile.Games, len(profile.Matches), profile.Latency.Answered}, []any{"Late-1", "山田", 1, 1, 500})
}

func TestTheSecretAndTheURLAreNeitherPublishedNorLogged(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	bot, secret := registerWithoutSecret(a)
	verify(a, bot.ID, secret).ExpectVerdict(200, "pending", "status")
	bot.Secret = secret
	verify(a, bot.ID, secret).ExpectVerdict(200, "active")
	a.Run("healthcheck")
	a.PlayRound()
	everything := fmt.Sprint(a.PublicFiles.Snapshot("data/"), a.Logged(), a.Bot(bot.ID).SealedSecret, a.Call("GET /api/status/"+bot.ID, "", nil).Body)
	if strings.Contains(everything, secret) || strings.Contains(everything, "late.example") {
		t.Error("the secret or the URL was leaked")
	}
}

func TestVerificationNamesEachProblem(t *testing.T) {
	t.Parallel()
	secret := keyring.NewSecret()
	signed := func(key, body string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set(signing.HeaderSignature, signing.Reply(key, r.Header.Get(signing.HeaderMatchID), "0", []byte(body)))
			fmt.Fprint(w, body)
		}
	}
	for name, c := range map[string]struct {
		handler  http.HandlerFunc
		problems string
	}{
		"the turn fails":          {functiontest.FailTurns, "status"},
		"every path is not found": {http.NotFound, "health status"},
		"the signature is wrong":  {signed("", `{"moves":[]}`), "signature"},
		"the reply is not JSON":   {signed(secret, `<html>`), "json"},
		"the reply has no moves":  {signed(secret, `{}`), "schema"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := functiontest.New(t)
			a.ServeBot("good").Handler = c.handler
			registerWith(a, obj{"secret": secret}).ExpectVerdict(201, strings.Fields("pending "+c.problems)...)
		})
	}
}

func TestAnUnreachableBotGetsOnlyTheHealthProblem(t *testing.T) {
	t.Parallel()
	registerWith(functiontest.New(t), obj{"secret": keyring.NewSecret()}).ExpectVerdict(201, "pending", "health")
}

func TestProbeReturnsTheProblemsAsAnError(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	bot := a.Register("mine")
	a.Must(register.Probe(t.Context(), a.Env, a.Bot(bot.ID), bot.Secret))
	bot.Handler = functiontest.FailTurns
	err := register.Probe(t.Context(), a.Env, a.Bot(bot.ID), bot.Secret)
	if err == nil || !strings.Contains(err.Error(), "POST /turn failed") {
		t.Errorf("got %v", err)
	}
}

// fillEndpoint registers three bots at one endpoint, each with another spelling of its URL. It returns the first.
func fillEndpoint(a *functiontest.Arena) *functiontest.BotServer {
	first := a.Register("shared")
	registerWith(a, obj{"name": "second", "endpoint_url": "https://SHARED.example:443/", "secret": first.Secret}).ExpectVerdict(201, "active")
	registerWith(a, obj{"name": "third", "endpoint_url": "https://shared.example?n=3", "secret": first.Secret}).ExpectVerdict(201, "active")
	return first
}

func TestAFourthBotAtAnEndpointStaysPendingInAnySpelling(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	first := fillEndpoint(a)
	registerWith(a, obj{"endpoint_url": "https://shared.example/turn#4", "secret": first.Secret}).ExpectVerdict(201, "pending", "endpoint_full")
}

func TestABotThatMovesToAFullEndpointIsPendingUntilAnotherRetires(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	first := fillEndpoint(a)
	mover := a.Register("mover")
	a.Servers["shared.example"] = mover
	update(a, mover, obj{"endpoint_url": first.URL}).ExpectVerdict(200, "pending", "endpoint_full")
	retire(a, first)
	verify(a, mover.ID, mover.Secret).ExpectVerdict(200, "active")
}

func TestAThrottledBotIsVerified(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	bot := a.ServeBot("busy")
	bot.Throttle()
	form := map[string]any{"name": bot.Name, "endpoint_url": bot.URL, "owner": "Ada", "secret": bot.Secret}
	a.Equal(a.Call("POST /api/register", "", form).Expect(201)["status"], "active")
}
