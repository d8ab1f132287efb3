//go:build cloud

package cloudtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/deployment"
)

func TestTheStackFollowsTheTable(t *testing.T) {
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

			equal(t, "having a URL", hasOpenURL(t, tp, arnOf(id)), l.HasURL())
			equal(t, "having a timer", hasTimer(tp, arnOf(id)), l.Run != nil)
			equal(t, "being a step", strings.Contains(tp.text(machine["DefinitionString"]), arnOf(id)), l.Step != nil)
			equal(t, "the workflow's right to call it", tp.allows(tp.text(machine["RoleArn"]), "lambda:InvokeFunction", arnOf(id)), l.Step != nil)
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

// hasOpenURL also wants both of the permissions without which a URL answers 403, and the mode that cmd/lambda speaks.
func hasOpenURL(t *testing.T, tp *template, function string) (found bool) {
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

func sourceOf(t *testing.T, patterns ...string) (source string) {
	for _, pattern := range patterns {
		names, err := filepath.Glob(filepath.Join(root, pattern))
		must(t, err)
		for _, name := range names {
			if text, err := os.ReadFile(name); err == nil && !strings.HasSuffix(name, "_test.go") {
				source += string(text)
			}
		}
	}
	if source == "" {
		t.Fatalf("there is nothing in %v", patterns)
	}
	return source
}

// TestArena runs the usual paths under the real policies. This finds a need on a path that it does not take.
func TestEachFunctionDeclaresWhatItsCodeReaches(t *testing.T) {
	for _, l := range functions.Lambdas(nil) {
		source := sourceOf(t, "functions/"+l.Name+"/*.go")
		for need, use := range map[deployment.Needs]string{
			deployment.Keys:         `env\.(Keys|Secret|Credentials|SeatCredentials)\b`,
			deployment.PublicFiles:  `\.Public\b`,
			deployment.PrivateFiles: `\.Private\b`,
			deployment.Workflow:     `\.(Workflow|StartAttempt)\b`,
			deployment.HostbotURL:   `env\.(Address|Credentials|SeatCredentials)\b`,
			deployment.Model:        `env\.Model\b`,
			deployment.Alerts:       `\.(AlertWebhook|MoreAlerts)\b`,
		} {
			used := regexp.MustCompile(use).MatchString(source) || need == deployment.Keys && l.HasURL()
			equal(t, l.Name+"'s need in functions/table.go for "+use, l.Needs.Has(need), used)
		}
	}
}

func TestALambdaReadsNoVariableThatTheStackDoesNotSet(t *testing.T) {
	list := exec.Command("go", "list", "-deps", "-f", "{{if and .Module .Module.Main}}{{slice .ImportPath (len .Module.Path)}}/*.go{{end}}", "./cmd/lambda")
	list.Dir = root
	packages, err := list.Output()
	must(t, err)
	var read []string
	for _, call := range regexp.MustCompile(`os\.(?:Getenv|LookupEnv)\((.*?)\)`).FindAllStringSubmatch(sourceOf(t, strings.Fields(string(packages))...), -1) {
		read = append(read, call[1])
	}
	equal(t, "what is read", sorted(read), "deployment.FunctionVariable\ndeployment.StateMachineVariable")
}

func TestTheDefinitionIsValid(t *testing.T) {
	tp := readTemplate(t)
	_, machine := tp.machine()
	said, err := tool(t.Context(), "asl-validator", "--json-definition", tp.text(machine["DefinitionString"])).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, said)
	}
}

func TestWranglerHasTheSameNames(t *testing.T) {
	config := sourceOf(t, "wrangler.toml")
	contains(t, config, "\nname = \""+deployment.Worker+`"`)
	contains(t, config, `database_name = "`+deployment.Database+`"`)
	contains(t, config, `bucket_name = "`+deployment.PublicBucket+`"`)
	equal(t, "binding the private bucket", strings.Contains(config, deployment.PrivateBucket), false)
}
