// Package stepfunctions implements workflow.Starter with AWS Step Functions. Each run of a match is one
// execution of a state machine, which calls the Lambda functions that play the match and record its result.
package stepfunctions

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/sfn"
	"github.com/aws/aws-sdk-go-v2/service/sfn/types"

	"github.com/aicodebattle/acb/layers/workflow"
)

// Machine is a workflow.Starter that starts executions of the state machine with this ARN.
type Machine struct {
	Client *sfn.Client
	ARN    string
}

// Start starts an execution. The SDK can safely retry it, because an execution's name can be used only once.
func (m Machine) Start(ctx context.Context, ref workflow.Ref) error {
	input, err := json.Marshal(ref)
	if err != nil {
		return err
	}
	_, err = m.Client.StartExecution(ctx, &sfn.StartExecutionInput{
		StateMachineArn: &m.ARN, Name: aws.String(ref.Name()), Input: aws.String(string(input)),
	})
	if errors.As(err, new(*types.ExecutionAlreadyExists)) {
		return nil
	}
	return err
}
