//go:build cloud

package cloudtest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	root    = "../../.."
	account = "123456789012"
	region  = "eu-west-1"
)

type object = map[string]any

type resource struct {
	Type       string
	Properties object
}

// template is the synthesized stack. These tests use a resource's logical id as its name, and to make its ARN.
type template struct {
	Resources map[string]resource
	// urls are the function URLs, by their resources' ids.
	urls map[string]string
}

func readTemplate(t testing.TB) *template {
	text, err := os.ReadFile(filepath.Join(root, "cdk/cdk.out/acb.template.json"))
	if err != nil {
		t.Fatalf("run scripts/test cloud, which synthesizes the stack: %v", err)
	}
	tp := &template{urls: map[string]string{}}
	must(t, json.Unmarshal(text, tp))
	return tp
}

func (tp *template) ofType(kind string) map[string]object {
	found := map[string]object{}
	for id, r := range tp.Resources {
		if r.Type == "AWS::"+kind {
			found[id] = r.Properties
		}
	}
	return found
}

func (tp *template) function(name string) (id string, properties object) {
	for id, f := range tp.ofType("Lambda::Function") {
		if f["FunctionName"] == "acb-"+name {
			return id, f
		}
	}
	return "", nil
}

func (tp *template) machine() (id string, properties object) {
	for id, machine := range tp.ofType("StepFunctions::StateMachine") {
		return id, machine
	}
	return "", nil
}

func arnOf(id string) string { return "arn:aws:lambda:" + region + ":" + account + ":function:" + id }

// text evaluates a value as CloudFormation would.
func (tp *template) text(value any) string {
	call, ok := value.(object)
	if !ok {
		return fmt.Sprint(value)
	}
	if join, ok := call["Fn::Join"].([]any); ok {
		return strings.Join(tp.list(join[1]), join[0].(string))
	}
	if attribute, ok := call["Fn::GetAtt"].([]any); ok && attribute[1] == "FunctionUrl" {
		return tp.urls[attribute[0].(string)]
	} else if ok {
		return arnOf(attribute[0].(string))
	}
	id := call["Ref"].(string)
	if pseudo := map[string]string{"AWS::Partition": "aws", "AWS::Region": region, "AWS::AccountId": account}[id]; pseudo != "" {
		return pseudo
	}
	return arnOf(id)
}

func (tp *template) list(value any) (texts []string) {
	items, ok := value.([]any)
	if !ok {
		items = []any{value}
	}
	for _, item := range items {
		texts = append(texts, tp.text(item))
	}
	return texts
}

// grants lists what a role may do, each as an action, a space and a resource.
func (tp *template) grants(role string) (grants []string) {
	for _, policy := range tp.ofType("IAM::Policy") {
		if !slices.Contains(tp.list(policy["Roles"]), role) {
			continue
		}
		for _, statement := range policy["PolicyDocument"].(object)["Statement"].([]any) {
			for _, action := range tp.list(statement.(object)["Action"]) {
				for _, on := range tp.list(statement.(object)["Resource"]) {
					grants = append(grants, action+" "+on)
				}
			}
		}
	}
	return grants
}

func (tp *template) allows(role, action, on string) bool {
	return slices.Contains(tp.grants(role), action+" "+on)
}

func parameterARN(name string) string {
	return "arn:aws:ssm:" + region + ":" + account + ":parameter" + name
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func contains(t testing.TB, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("there is no %q in:\n%s", part, text)
	}
}

func asJSON(value any) string {
	text, _ := json.Marshal(value)
	return string(text)
}
