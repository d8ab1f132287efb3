//go:build cloud

package cloudtest

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/aicodebattle/acb/layers/deployment"
)

// operator is the access key that may do anything. Any other access key is the id of a role in the template.
const operator = "operator"

// fakeAWS serves SSM, the start of executions and Lambda's quota. It checks each call against the caller's IAM role.
type fakeAWS struct {
	t   testing.TB
	url string
	tp  *template

	mu         sync.Mutex
	quota      int
	parameters map[string]string
	// started has the inputs of all executions, by name. waiting has the inputs of those that have not run yet.
	started map[string]string
	waiting []string
}

func newAWS(t testing.TB) *fakeAWS {
	a := &fakeAWS{t: t, quota: 1000, parameters: map[string]string{}, started: map[string]string{}}
	server := httptest.NewServer(a)
	t.Cleanup(server.Close)
	a.url = server.URL
	for name, value := range a.environment(operator) {
		t.Setenv(name, value)
	}
	return a
}

func (a *fakeAWS) environment(accessKey string) map[string]string {
	return map[string]string{
		"AWS_ENDPOINT_URL": a.url, "AWS_REGION": region, "AWS_ACCESS_KEY_ID": accessKey, "AWS_SECRET_ACCESS_KEY": "test",
		"AWS_EC2_METADATA_DISABLED": "true", "AWS_CONFIG_FILE": "/dev/null", "AWS_SHARED_CREDENTIALS_FILE": "/dev/null",
	}
}

func (a *fakeAWS) edit(change func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	change()
}

func (a *fakeAWS) all() (parameters map[string]string) {
	a.edit(func() { parameters = maps.Clone(a.parameters) })
	return parameters
}

func (a *fakeAWS) setParameter(name, value string) {
	a.edit(func() { a.parameters[name] = value })
}

func (a *fakeAWS) config() (config deployment.Config) {
	must(a.t, json.Unmarshal([]byte(a.all()[deployment.ConfigParameter]), &config))
	return config
}

func (a *fakeAWS) takeExecutions() (inputs []string) {
	a.edit(func() {
		inputs = a.waiting
		a.waiting = nil
	})
	return inputs
}

func (a *fakeAWS) hasWaitingExecution() (found bool) {
	a.edit(func() { found = len(a.waiting) > 0 })
	return found
}

type awsCall struct {
	Name, Value, Type, Path, Input, StateMachineArn string
	Names                                           []string
	Overwrite, WithDecryption                       bool
}

var accessKeyInHeader = regexp.MustCompile(`Credential=([^/]+)/`)

func (a *fakeAWS) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	a.mu.Lock()
	defer a.mu.Unlock()
	var call awsCall
	_ = json.NewDecoder(r.Body).Decode(&call)
	_, action, _ := strings.Cut(r.Header.Get("X-Amz-Target"), ".")
	if r.URL.Path == "/2016-08-19/account-settings" {
		action = "GetAccountSettings"
	}
	answer, errorType := object{}, "AccessDeniedException"
	if caller := accessKeyInHeader.FindStringSubmatch(r.Header.Get("Authorization"))[1]; caller == operator || a.allowed(arnOf(caller), action, call) {
		answer, errorType = a.answer(action, call)
	} else {
		a.t.Errorf("the role %s does not allow %s %v", caller, action, call.Names)
	}
	if errorType != "" {
		answer = object{"__type": errorType}
		w.WriteHeader(http.StatusBadRequest)
	}
	_ = json.NewEncoder(w).Encode(answer)
}

func (a *fakeAWS) allowed(role, action string, call awsCall) bool {
	for _, name := range call.Names {
		if !a.tp.allows(role, "ssm:"+action, parameterARN(name)) {
			return false
		}
	}
	return len(call.Names) > 0 || a.tp.allows(role, "states:"+action, call.StateMachineArn)
}

func parameterType(parameter string) string {
	if strings.Contains(parameter, "/secrets/") {
		return "SecureString"
	}
	return "String"
}

func (a *fakeAWS) answer(action string, call awsCall) (_ object, errorType string) {
	switch action {
	case "GetAccountSettings":
		return object{"AccountLimit": object{"ConcurrentExecutions": a.quota, "UnreservedConcurrentExecutions": a.quota}}, ""
	case "GetParametersByPath":
		for name := range a.parameters {
			if strings.HasPrefix(name, call.Path+"/") {
				call.Names = append(call.Names, name)
			}
		}
		return a.read(call), ""
	case "GetParameters":
		if len(call.Names) > 10 {
			return nil, "ValidationException"
		}
		return a.read(call), ""
	case "PutParameter":
		if call.Value == "" || len(call.Value) > 4096 || call.Type != parameterType(call.Name) {
			return nil, "ValidationException"
		} else if a.parameters[call.Name] != "" && !call.Overwrite {
			return nil, "ParameterAlreadyExists"
		}
		a.parameters[call.Name] = call.Value
	case "DeleteParameters":
		delete(a.parameters, call.Names[0])
	case "StartExecution":
		if a.started[call.Name] != "" {
			return nil, "ExecutionAlreadyExists"
		}
		a.started[call.Name] = call.Input
		a.waiting = append(a.waiting, call.Input)
	case "ListExecutions":
		return object{"executions": []object{{"status": "SUCCEEDED"}}}, ""
	default:
		return nil, "UnknownOperationException"
	}
	return object{}, ""
}

func (a *fakeAWS) read(call awsCall) object {
	found := []object{}
	for _, name := range call.Names {
		if value := a.parameters[name]; value != "" {
			if parameterType(name) == "SecureString" && !call.WithDecryption {
				value = "ciphertext"
			}
			found = append(found, object{"Name": name, "Value": value, "Type": parameterType(name)})
		}
	}
	return object{"Parameters": found}
}
