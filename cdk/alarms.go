package main

import (
	"github.com/aws/aws-cdk-go/awscdk/v2"
	"github.com/aws/aws-cdk-go/awscdk/v2/awscloudwatch"
	"github.com/aws/aws-cdk-go/awscdk/v2/awssns"
	"github.com/aws/aws-cdk-go/awscdk/v2/awsstepfunctions"

	"github.com/aicodebattle/acb/layers/deployment"
)

// addAlarms covers the failures that the arena's own alerts cannot report, since those alerts depend on Lambda, the Worker and D1.
func (a *arena) addAlarms(machine awsstepfunctions.StateMachine) {
	topic := awssns.NewCfnTopic(a.stack, new("Alarms"), nil)
	email := a.setting("AlarmEmail", deployment.EmailParameter)
	subscription := awssns.NewCfnSubscription(a.stack, new("AlarmSubscription"), &awssns.CfnSubscriptionProps{
		TopicArn: topic.Ref(), Protocol: new("email"), Endpoint: email,
	})
	subscription.CfnOptions().SetCondition(awscdk.NewCfnCondition(a.stack, new("HasEmail"), &awscdk.CfnConditionProps{
		Expression: awscdk.Fn_ConditionNot(awscdk.Fn_ConditionEquals(email, deployment.None)),
	}))

	const atLeast, below = "GreaterThanOrEqualToThreshold", "LessThanThreshold"
	for _, alarm := range []struct {
		id, text, comparison string
		perHour              float64
		namespace, metric    string
		dimension            string
		dimensionValue       *string
	}{
		{
			"TimersFail", "Timers keep failing. Run acb cloud status; the dead-letter queue has each error.", atLeast, 15,
			"AWS/SQS", "NumberOfMessagesSent", "QueueName", a.deadLetters.QueueName(),
		},
		{
			"TimersStopped", "matchmake is not being called. Check its schedule, and Lambda's concurrency.", below, 1,
			"AWS/Lambda", "Invocations", "FunctionName", a.lambdas["matchmake"].FunctionName(),
		},
		{
			"AlertsFail", "healthcheck keeps failing, so alerts may not go out. Run acb cloud status.", atLeast, 3,
			"AWS/Lambda", "Errors", "FunctionName", a.lambdas["healthcheck"].FunctionName(),
		},
		{
			"MatchesFail", "Matches keep being requeued. acb admin matches --cloud says why.", atLeast, 5,
			"AWS/States", "ExecutionsFailed", "StateMachineArn", machine.StateMachineArn(),
		},
		{
			"PlayThrottled", "Lambda is throttling the play function. Ask AWS for more concurrency, or lower --capacity.", atLeast, 20,
			"AWS/Lambda", "Throttles", "FunctionName", a.lambdas["play"].FunctionName(),
		},
	} {
		missingData := "notBreaching"
		if alarm.comparison == below {
			missingData = "breaching"
		}
		awscloudwatch.NewCfnAlarm(a.stack, &alarm.id, &awscloudwatch.CfnAlarmProps{
			AlarmDescription: &alarm.text, Namespace: &alarm.namespace, MetricName: &alarm.metric,
			Dimensions: []any{&awscloudwatch.CfnAlarm_DimensionProperty{Name: &alarm.dimension, Value: alarm.dimensionValue}},
			Statistic:  new("Sum"), Period: new(3600.0), EvaluationPeriods: new(1.0), TreatMissingData: &missingData,
			ComparisonOperator: &alarm.comparison, Threshold: &alarm.perHour,
			AlarmActions: &[]any{topic.Ref()},
		})
	}
}
