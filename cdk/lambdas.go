package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/aws/aws-cdk-go/awscdk/v2"
	"github.com/aws/aws-cdk-go/awscdk/v2/awsiam"
	"github.com/aws/aws-cdk-go/awscdk/v2/awslambda"
	"github.com/aws/aws-cdk-go/awscdk/v2/awslogs"
	"github.com/aws/aws-cdk-go/awscdk/v2/awsscheduler"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/deployment"
)

func (a *arena) addLambda(l functions.Lambda) {
	name := stackName + "-" + l.Name
	logs := awslogs.NewLogGroup(a.stack, new(l.Name+"-logs"), &awslogs.LogGroupProps{
		LogGroupName: new("/aws/lambda/" + name), Retention: awslogs.RetentionDays_ONE_MONTH, RemovalPolicy: awscdk.RemovalPolicy_DESTROY,
	})
	role := a.newRole(l, logs)
	props := &awslambda.FunctionProps{
		FunctionName: &name, Code: a.code, Architecture: a.architecture, Runtime: awslambda.Runtime_PROVIDED_AL2023(), Handler: new("bootstrap"),
		MemorySize: new(float64(l.MemoryMB)), Timeout: duration(l.Timeout), Role: role,
		Environment: &map[string]*string{deployment.FunctionVariable: &l.Name},
		LogGroup:    logs, LoggingFormat: awslambda.LoggingFormat_JSON,
	}
	if l.PlaysTurns() {
		// Lambda's own log lines about each call would cost more than the turn itself.
		props.SystemLogLevelV2 = awslambda.SystemLogLevel_WARN
	}
	if l.Bot != nil {
		if bot, ok := a.native[l.Bot.Name]; ok {
			bot.applyTo(props)
		}
	}
	if l.Run != nil {
		// A failed call is not retried, because the timer calls the function again soon.
		props.RetryAttempts = new(0.0)
		props.MaxEventAge = duration(min(l.Every, time.Hour))
		props.DeadLetterQueue = a.deadLetters
	}
	function := awslambda.NewFunction(a.stack, &l.Name, props)
	function.Node().DefaultChild().(awslambda.CfnFunction).AddPropertyOverride(new("ReservedConcurrentExecutions"),
		awscdk.Fn_ConditionIf(a.mayReserve.LogicalId(), l.Concurrency, awscdk.Aws_NO_VALUE()))
	if l.HasURL() {
		a.addURL(l, function)
	}
	a.lambdas[l.Name] = function
}

// newRole grants no KMS permission, because the default key's own policy lets SSM use it for the account's roles.
func (a *arena) newRole(l functions.Lambda, logs awslogs.LogGroup) awsiam.Role {
	role := awsiam.NewRole(a.stack, new(l.Name+"-role"), &awsiam.RoleProps{AssumedBy: awsiam.NewServicePrincipal(new("lambda.amazonaws.com"), nil)})
	role.AddToPolicy(allow("logs:CreateLogStream logs:PutLogEvents", logs.LogGroupArn()))
	var parameters []*string
	for _, name := range l.Needs.Parameters() {
		parameters = append(parameters, a.parameterARN(name))
	}
	role.AddToPolicy(allow("ssm:GetParameters", parameters...))
	return role
}

// addURL lets anyone call the function. The function itself checks a signature: the Worker's on an API request, or the arena's on a turn.
func (a *arena) addURL(l functions.Lambda, function awslambda.Function) {
	url := function.AddFunctionUrl(&awslambda.FunctionUrlOptions{
		AuthType: awslambda.FunctionUrlAuthType_NONE, InvokeMode: awslambda.InvokeMode_BUFFERED,
	})
	awscdk.NewCfnOutput(a.stack, new(l.Name+"-url"), &awscdk.CfnOutputProps{Value: url.Url()})
	// The fields are those of deployment.Endpoint.
	endpoint := map[string]any{"url": url.Url()}
	if l.Bot != nil {
		endpoint["bot"] = l.Bot.Name
	} else if l.Bots == nil {
		var paths []string
		for _, route := range l.Routes() {
			_, path, _ := strings.Cut(route, " ")
			paths = append(paths, path)
		}
		endpoint["paths"] = slices.Compact(paths)
	}
	a.publish(l.Name+"-endpoint", deployment.EndpointFolder+l.Name, a.stack.ToJsonString(endpoint, nil))
}

func (a *arena) addTimers() {
	ownAccount := map[string]any{"StringEquals": map[string]any{"aws:SourceAccount": a.stack.Account()}}
	role := awsiam.NewRole(a.stack, new("TimerRole"), &awsiam.RoleProps{
		AssumedBy: awsiam.NewServicePrincipal(new("scheduler.amazonaws.com"), &awsiam.ServicePrincipalOpts{Conditions: &ownAccount}),
	})
	role.AddToPolicy(allow("sqs:SendMessage", a.deadLetters.QueueArn()))
	for _, f := range functions.Table() {
		if f.Run == nil {
			continue
		}
		arn := a.lambdas[f.Name].FunctionArn()
		role.AddToPolicy(allow("lambda:InvokeFunction", arn))
		schedule := awsscheduler.NewCfnSchedule(a.stack, new(f.Name+"-timer"), &awsscheduler.CfnScheduleProps{
			ScheduleExpression: new(rate(f.Every)),
			FlexibleTimeWindow: &awsscheduler.CfnSchedule_FlexibleTimeWindowProperty{Mode: new("OFF")},
			Target: &awsscheduler.CfnSchedule_TargetProperty{
				Arn: arn, RoleArn: role.RoleArn(),
				RetryPolicy:      &awsscheduler.CfnSchedule_RetryPolicyProperty{MaximumRetryAttempts: new(2.0), MaximumEventAgeInSeconds: new(60.0)},
				DeadLetterConfig: &awsscheduler.CfnSchedule_DeadLetterConfigProperty{Arn: a.deadLetters.QueueArn()},
			},
		})
		// A schedule fires as soon as it is created, so the role's policy must exist first.
		schedule.Node().AddDependency(role)
	}
}

func rate(every time.Duration) string {
	if every <= time.Minute {
		return "rate(1 minute)"
	}
	return fmt.Sprintf("rate(%d minutes)", every/time.Minute)
}
