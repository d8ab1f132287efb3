//go:build cloud

package cloudtest

import (
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/deployment"
)

func TestTheStackMatchesTheFunctionTable(t *testing.T) {
	tp, all := readTemplate(t), functions.Lambdas(roster.New())
	equal(t, "the number of Lambdas", len(tp.ofType("Lambda::Function")), len(all))
	machineID, machine := tp.machine()
	for _, l := range all {
		t.Run(l.Name, func(t *testing.T) {
			id, f := tp.function(l.Name)
			equal(t, "the memory", f["MemorySize"], any(float64(l.MemoryMB)))
			equal(t, "the timeout", f["Timeout"], any(l.Timeout.Seconds()))
			contains(t, asJSON(f["ReservedConcurrentExecutions"]), asJSON(l.Concurrency))

			wantVariables := object{deployment.FunctionVariable: l.Name}
			logs := tp.text(f["LoggingConfig"].(object)["LogGroup"])
			wantGrants := []string{"logs:CreateLogStream " + logs, "logs:PutLogEvents " + logs}
			for _, name := range l.Needs.Parameters() {
				wantGrants = append(wantGrants, "ssm:GetParameters "+parameterARN(name))
			}
			if l.Needs.Has(deployment.Workflow) {
				wantVariables[deployment.StateMachineVariable] = object{"Ref": machineID}
				wantGrants = append(wantGrants, "states:StartExecution "+arnOf(machineID))
			}
			if l.Run != nil {
				wantGrants = append(wantGrants, "sqs:SendMessage "+tp.text(f["DeadLetterConfig"].(object)["TargetArn"]))
			}
			equal(t, "the environment", asJSON(f["Environment"].(object)["Variables"]), asJSON(wantVariables))
			equal(t, "the role", sorted(tp.grants(tp.text(f["Role"]))), sorted(wantGrants))

			equal(t, "whether it has a URL", hasPublicURL(t, tp, arnOf(id)), l.HasURL())
			equal(t, "whether it has a timer", hasTimer(tp, arnOf(id)), l.Run != nil)
			equal(t, "whether it is a step", strings.Contains(tp.text(machine["DefinitionString"]), arnOf(id)), l.Step != nil)
			equal(t, "whether the workflow may call it", tp.allows(tp.text(machine["RoleArn"]), "lambda:InvokeFunction", arnOf(id)), l.Step != nil)
		})
	}
	for id, role := range tp.ofType("IAM::Role") {
		equal(t, id+"'s managed policies", role["ManagedPolicyArns"], nil)
	}
	for id, group := range tp.ofType("Logs::LogGroup") {
		equal(t, id+"'s retention", group["RetentionInDays"], any(30.0))
	}
}

func sorted(lines []string) string { return strings.Join(slices.Sorted(slices.Values(lines)), "\n") }

// hasPublicURL also checks the invoke mode that cmd/lambda supports, and the two permissions without which a URL returns 403.
func hasPublicURL(t *testing.T, tp *template, function string) (found bool) {
	for _, url := range tp.ofType("Lambda::Url") {
		if tp.text(url["TargetFunctionArn"]) != function {
			continue
		}
		found = true
		equal(t, "the invoke mode", url["InvokeMode"], "BUFFERED")
		var open []string
		for _, p := range tp.ofType("Lambda::Permission") {
			if tp.text(p["FunctionName"]) == function && (p["FunctionUrlAuthType"] == "NONE" || p["InvokedViaFunctionUrl"] == true) {
				open = append(open, tp.text(p["Action"]))
			}
		}
		equal(t, "the URL's permissions", sorted(open), "lambda:InvokeFunction\nlambda:InvokeFunctionUrl")
	}
	return found
}

func hasTimer(tp *template, function string) bool {
	for _, schedule := range tp.ofType("Scheduler::Schedule") {
		if target := schedule["Target"].(object); tp.text(target["Arn"]) == function {
			return tp.allows(tp.text(target["RoleArn"]), "lambda:InvokeFunction", function)
		}
	}
	return false
}

func TestTheStateMachineDefinitionIsValid(t *testing.T) {
	tp := readTemplate(t)
	_, machine := tp.machine()
	output, err := tool(t.Context(), "asl-validator", "--json-definition", tp.text(machine["DefinitionString"])).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

func TestWranglerUsesTheNamesThatSetupCreates(t *testing.T) {
	const printConfig = `console.log(JSON.stringify(require("wrangler").unstable_readConfig({ config: "wrangler.toml" })))`
	cmd := tool(t.Context(), "node", "-e", printConfig)
	cmd.Dir = root
	cmd.Stderr = t.Output()
	output, err := cmd.Output()
	must(t, err)
	config := decode[struct {
		Name      string
		Databases []object `json:"d1_databases"`
		Buckets   []object `json:"r2_buckets"`
	}](t, string(output))
	// A second bucket would be the private one, which the Worker must not be able to read.
	if len(config.Databases) != 1 || len(config.Buckets) != 1 {
		t.Fatalf("the Worker must be bound to one database and one bucket: %+v", config)
	}
	equal(t, "the Worker's name", config.Name, deployment.Worker)
	equal(t, "the database", config.Databases[0]["database_name"], deployment.Database)
	equal(t, "the bucket", config.Buckets[0]["bucket_name"], deployment.PublicBucket)
}
