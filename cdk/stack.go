package main

import (
	"strings"
	"time"

	"github.com/aws/aws-cdk-go/awscdk/v2"
	"github.com/aws/aws-cdk-go/awscdk/v2/awsiam"
	"github.com/aws/aws-cdk-go/awscdk/v2/awslambda"
	"github.com/aws/aws-cdk-go/awscdk/v2/awssqs"
	"github.com/aws/aws-cdk-go/awscdk/v2/awsssm"
	"github.com/aws/jsii-runtime-go"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/deployment"
)

const stackName = "acb"

// arena is the stack. It holds no data and no secret, so destroying it loses only the logs.
type arena struct {
	stack        awscdk.Stack
	code         awslambda.Code
	architecture awslambda.Architecture
	// native has the house bots that run a package of their own in place of the shared binary.
	native map[string]nativeBot
	// mayReserve is whether the account's quota allows reserved concurrency. A new account's does not.
	mayReserve  awscdk.CfnCondition
	deadLetters awssqs.Queue
	lambdas     map[string]awslambda.Function
}

func newArena(app awscdk.App, code awslambda.Code, architecture awslambda.Architecture, native map[string]nativeBot) {
	a := &arena{code: code, architecture: architecture, native: native, lambdas: map[string]awslambda.Function{}}
	a.stack = awscdk.NewStack(app, new(stackName), &awscdk.StackProps{Description: new("AI Code Battle: the functions, timers and match workflow")})
	a.mayReserve = awscdk.NewCfnCondition(a.stack, new("MayReserve"), &awscdk.CfnConditionProps{
		Expression: awscdk.Fn_ConditionEquals(a.setting("ReserveConcurrency", deployment.ReserveParameter), "yes"),
	})
	a.deadLetters = awssqs.NewQueue(a.stack, new("DeadLetters"), &awssqs.QueueProps{
		RetentionPeriod: duration(14 * 24 * time.Hour), EnforceSSL: new(true),
	})

	all := functions.Lambdas(roster.New())
	for _, l := range all {
		a.addLambda(l)
	}
	machine := a.addWorkflow()
	for _, l := range all {
		if l.Needs.Has(deployment.Workflow) {
			a.lambdas[l.Name].AddEnvironment(new(deployment.StateMachineVariable), machine.StateMachineArn(), nil)
			a.lambdas[l.Name].AddToRolePolicy(allow("states:StartExecution", machine.StateMachineArn()))
		}
	}
	a.addTimers()
	a.addAlarms(machine)
}

// setting returns a value that `acb cloud setup` stored in SSM. CloudFormation reads it at each deploy, so no flag has to be remembered.
func (a *arena) setting(id, parameter string) *string {
	return awscdk.NewCfnParameter(a.stack, &id, &awscdk.CfnParameterProps{
		Type: new("AWS::SSM::Parameter::Value<String>"), Default: parameter, Description: new("Written by acb cloud setup"),
	}).ValueAsString()
}

// publish stores a value in SSM for `acb cloud link` and `acb cloud status`.
func (a *arena) publish(id, parameter string, value *string) {
	awsssm.NewCfnParameter(a.stack, &id, &awsssm.CfnParameterProps{Name: &parameter, Type: new("String"), Value: value})
}

func (a *arena) parameterARN(name string) *string {
	return a.stack.FormatArn(&awscdk.ArnComponents{Service: new("ssm"), Resource: new("parameter"), ResourceName: new(strings.TrimPrefix(name, "/"))})
}

func allow(actions string, resources ...*string) awsiam.PolicyStatement {
	return awsiam.NewPolicyStatement(&awsiam.PolicyStatementProps{Actions: jsii.Strings(strings.Fields(actions)...), Resources: &resources})
}

func duration(d time.Duration) awscdk.Duration { return awscdk.Duration_Seconds(new(d.Seconds())) }
