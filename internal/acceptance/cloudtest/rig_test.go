//go:build cloud

package cloudtest

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/internal/operator/cloudenv"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/keyring"
)

// rig is a deployed arena.
type rig struct {
	aws *fakeAWS
	cf  *fakeCloudflare
	// site is the Worker's URL.
	site string
	// lambdas are by ARN, and tasks is where the state machine reaches them.
	lambdas map[string]*lambda
	tasks   string
	// cloud and env are the operator's view.
	cloud *cloudenv.Cloud
	env   *arena.Env
}

// deploy takes the steps of scripts/deploy, with the flags of acb cloud setup.
func deploy(t testing.TB, flags ...string) *rig {
	r := &rig{aws: newAWS(t), cf: newCloudflare(t), lambdas: map[string]*lambda{}}
	acb(t, 0, append([]string{"cloud", "setup"}, flags...)...)

	worker := newWorkerd(t)
	config, parameters := r.aws.config(), r.aws.all()
	r.site = worker.url()
	config.WorkerURL, config.R2URL, config.AllowPrivateBots = r.site, r.site+"/cdn-cgi/local/r2/s3", true
	r.aws.edit(func() { r.aws.parameters[deployment.ConfigParameter] = asJSON(config) })
	worker.openBuckets(decode[deployment.Token](t, parameters[deployment.PublicToken]), decode[deployment.Token](t, parameters[deployment.PrivateToken]))
	worker.migrate()

	r.createStack(t)
	// workerd reads its secrets as it starts, so it starts when link has given it the last.
	r.cf.edit(func() {
		r.cf.onSecret = func(name, text string) {
			worker.add(".dev.vars", name+"='"+text+"'\n")
			if name == "ENDPOINTS" {
				r.cf.onSecret = func(string, string) {}
				go func() { _ = worker.start() }() // If it fails, link does.
			}
		}
	})
	acb(t, 0, "cloud", "link", "--wait", "3m")

	var err error
	r.cloud, err = cloudenv.Open(t.Context(), slog.New(slog.DiscardHandler))
	must(t, err)
	r.env, err = r.cloud.Env(t.Context())
	must(t, err)
	return r
}

func listen(t testing.TB, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// createStack is CloudFormation's part.
func (r *rig) createStack(t testing.TB) {
	tp := readTemplate(t)
	r.aws.edit(func() { r.aws.tp = tp })
	for id, f := range tp.ofType("Lambda::Function") {
		r.lambdas[arnOf(id)] = newLambda(t, r.aws, f)
	}
	for id, url := range tp.ofType("Lambda::Url") {
		equal(t, "the invoke mode that this stands in for", url["InvokeMode"], "BUFFERED")
		tp.urls[id] = listen(t, r.lambdas[tp.text(url["TargetFunctionArn"])]) + "/"
	}
	for _, parameter := range tp.ofType("SSM::Parameter") {
		r.aws.edit(func() { r.aws.parameters[tp.text(parameter["Name"])] = tp.text(parameter["Value"]) })
	}
	r.tasks = listen(t, http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		input, _ := io.ReadAll(request.Body)
		if output, err := r.lambdas[strings.TrimPrefix(request.URL.Path, "/")].invoke(input); err != nil {
			http.Error(w, err.Error(), http.StatusBadGateway)
		} else {
			_, _ = w.Write(output)
		}
	}))
}

func (r *rig) lambda(name string) *lambda {
	id, _ := r.aws.tp.function(name)
	return r.lambdas[arnOf(id)]
}

// tick is a timer's call.
func (r *rig) tick(t testing.TB, name string) {
	t.Helper()
	_, err := r.lambda(name).invoke([]byte(`{"source":"aws.scheduler"}`))
	must(t, err)
}

// execute runs the one execution that has been started. It returns the states that it went through, and how it ended.
func (r *rig) execute(t testing.TB) string {
	t.Helper()
	inputs := r.aws.takeExecutions()
	if len(inputs) != 1 {
		t.Fatalf("%d executions were started: %v", len(inputs), inputs)
	}
	_, machine := r.aws.tp.machine()
	history, err := tool(t.Context(), "node", "testdata/execute.mjs", r.aws.tp.text(machine["DefinitionString"]), inputs[0], r.tasks).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, history)
	}
	return strings.Join(decode[[]string](t, string(history)), " ")
}

// setHouse suspends or restores every house bot.
func (r *rig) setHouse(t testing.TB, command string) {
	for _, bot := range r.env.House {
		acb(t, 0, "admin", command, bot.Name, "--cloud")
	}
}

type strategyFunc func(dst []byte, botID string, request []byte) ([]byte, error)

func (f strategyFunc) Turn(dst []byte, botID string, request []byte) ([]byte, error) {
	return f(dst, botID, request)
}

type owned struct{ id, url, secret string }

// register serves a bot, and registers it through the Worker.
func (r *rig) register(t testing.TB, name string, strategy botcall.Strategy) owned {
	bot := owned{secret: keyring.NewSecret()}
	bot.url = listen(t, botserver.Handler(strategy, bot.secret))
	form := object{"name": name, "endpoint_url": bot.url, "owner": "Zoë 名", "secret": bot.secret}
	registered := call(t, "POST", r.site+"/api/register", asJSON(form), "Content-Type", "application/json")
	fields := decode[object](t, registered.body)
	if registered.status != http.StatusCreated || fields["status"] != "active" {
		t.Fatalf("registering gives %d: %s", registered.status, registered.body)
	}
	bot.id = fields["bot_id"].(string)
	return bot
}

// challenge returns the id of a match that the next matchmake starts.
func (r *rig) challenge(t testing.TB, bot owned, opponents ...string) string {
	accepted := call(t, "POST", r.site+"/api/challenge", asJSON(object{"bot_id": bot.id, "opponents": opponents}), "Authorization", "Bearer "+bot.secret)
	if accepted.status != http.StatusAccepted {
		t.Fatalf("a challenge gives %d: %s", accepted.status, accepted.body)
	}
	return decode[map[string]string](t, accepted.body)["match_id"]
}
