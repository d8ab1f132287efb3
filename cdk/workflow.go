package main

import (
	"time"

	"github.com/aws/aws-cdk-go/awscdk/v2/awsiam"
	"github.com/aws/aws-cdk-go/awscdk/v2/awsstepfunctions"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/deployment"
)

type object = map[string]any

func (a *arena) addWorkflow() awsstepfunctions.StateMachine {
	role := awsiam.NewRole(a.stack, new("MatchRole"), &awsiam.RoleProps{AssumedBy: awsiam.NewServicePrincipal(new("states.amazonaws.com"), nil)})
	for _, f := range functions.Table() {
		if f.Step != nil {
			role.AddToPolicy(allow("lambda:InvokeFunction", a.lambdas[f.Name].FunctionArn()))
		}
	}
	machine := awsstepfunctions.NewStateMachine(a.stack, new("Match"), &awsstepfunctions.StateMachineProps{
		Role: role, DefinitionBody: awsstepfunctions.DefinitionBody_FromString(a.stack.ToJsonString(a.definition(), nil)),
	})
	a.publish("MatchParameter", deployment.StateMachineParameter, machine.StateMachineArn())
	return machine
}

// definition does the same as functions.Execute, in JSONPath. AWS bills each state that a match enters, so there are few.
func (a *arena) definition() object {
	requeue := []object{{"ErrorEquals": []string{"States.ALL"}, "ResultPath": "$.error", "Next": "requeue"}}
	states := object{
		"play": a.task("play", object{"Next": "finished?", "Catch": requeue}),
		"finished?": object{
			"Type": "Choice", "Default": "play",
			"Choices": []object{{"Variable": "$.finished", "BooleanEquals": true, "Next": "settle"}},
		},
		// When its input has an error, settle requeues the match. If that fails too, reap does it later.
		"requeue": a.task("settle", object{"Next": "failed"}),
		"failed":  object{"Type": "Fail", "Error": "MatchRequeued", "Cause": "A step kept failing. `acb admin matches --cloud` says why."},
	}
	last := a.task("settle", object{"Catch": requeue})
	states["settle"] = last
	// Any other step follows settle, in the table's order. If it fails, the match's result is kept.
	for _, f := range functions.Table() {
		if f.Step != nil && states[f.Name] == nil {
			last["Next"] = f.Name
			last = a.task(f.Name, object{"Catch": []object{{"ErrorEquals": []string{"States.ALL"}, "Next": "settled"}}})
			states[f.Name] = last
			states["settled"] = object{"Type": "Succeed"}
		}
	}
	last["End"] = true
	return object{"StartAt": "play", "States": states}
}

func (a *arena) task(function string, state object) object {
	state["Type"] = "Task"
	state["Resource"] = a.lambdas[function].FunctionArn()
	state["TimeoutSeconds"] = (functions.Named(function).Timeout + 30*time.Second).Seconds()
	state["Retry"] = []object{
		// Throttling by Lambda does not count as a failure. These retries end within four minutes, long before reap would requeue the match.
		{"ErrorEquals": []string{"Lambda.TooManyRequestsException"}, "IntervalSeconds": 4, "BackoffRate": 2, "MaxAttempts": 6, "JitterStrategy": "FULL"},
		{"ErrorEquals": []string{"States.ALL"}, "IntervalSeconds": 1, "BackoffRate": 4, "MaxAttempts": 2},
	}
	return state
}
