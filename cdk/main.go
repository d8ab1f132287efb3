// Command cdk defines the arena's AWS stack. `cdk deploy` runs it (docs/operators/deploy.md).
// It builds cmd/lambda, and writes a CloudFormation template that has a Lambda function for each row of
// functions.Table and for each house bot of the default game. The template also has their roles, URLs and timers,
// the alarms, and the workflow, which is the Step Functions state machine that plays and settles one match.
// A native bot is a house bot that is deployed in its own language, in place of its Go port.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/aws/aws-cdk-go/awscdk/v2"
	"github.com/aws/aws-cdk-go/awscdk/v2/awslambda"
	"github.com/aws/jsii-runtime-go"
)

func main() {
	if err := synthesize(); err != nil {
		fmt.Fprintln(os.Stderr, "cdk:", err)
		os.Exit(1)
	}
}

func synthesize() error {
	defer jsii.Close()
	app := awscdk.NewApp(nil)
	architecture, goArch := awslambda.Architecture_ARM_64(), "arm64"
	switch option := app.Node().TryGetContext(new("arch")); option {
	case nil, "arm64":
	case "amd64":
		architecture = awslambda.Architecture_X86_64()
		goArch = "amd64"
	default:
		return fmt.Errorf("-c arch=%v: it must be arm64 or amd64", option)
	}
	folder, err := os.MkdirTemp("", "acb-lambda-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var native map[string]nativeBot
	switch option := app.Node().TryGetContext(new("bots")); option {
	case nil, "go":
	case "native":
		native, err = buildNativeBots(filepath.Join(folder, "bots"), goArch)
		if err != nil {
			return err
		}
	default:
		return fmt.Errorf("-c bots=%v: it must be go or native", option)
	}
	code := filepath.Join(folder, "lambda")
	if err := build(code, goArch); err != nil {
		return err
	}
	newArena(app, awslambda.Code_FromAsset(&code, nil), architecture, native)
	app.Synth(nil)
	return nil
}

// build makes the one binary that every Lambda runs. It contains the map library, so that is uploaded only once.
func build(folder, goArch string) error {
	// Without the commit's id in it, a binary whose code has not changed is not deployed again.
	cmd := exec.Command("go", "build", "-C", "..", "-buildvcs=false", "-tags=lambda.norpc", "-ldflags=-s -w",
		"-o", filepath.Join(folder, "bootstrap"), "./cmd/lambda")
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH="+goArch, "CGO_ENABLED=0")
	cmd.Stdout = os.Stderr
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("building cmd/lambda: %w", err)
	}
	return nil
}
