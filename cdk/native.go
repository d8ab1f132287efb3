package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/aws/aws-cdk-go/awscdk/v2/awslambda"

	"github.com/aicodebattle/acb/bots/house"
)

// nativeBot is a house bot in its own language, as scripts/build-bots describes it.
type nativeBot struct {
	Runtime, Handler, Architecture string
	Environment                    map[string]string

	folder string
}

// buildNativeBots makes the packages in a folder, and returns them by the bots' names.
func buildNativeBots(folder, goArch string) (map[string]nativeBot, error) {
	cmd := exec.Command("bash", "../scripts/build-bots", folder)
	cmd.Env = append(os.Environ(), "ARCH="+goArch)
	cmd.Stdout = os.Stderr
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, fmt.Errorf("scripts/build-bots: %w", err)
	}
	bots := map[string]nativeBot{}
	for _, name := range house.Names() {
		bot := nativeBot{folder: filepath.Join(folder, name)}
		settings, err := os.ReadFile(bot.folder + ".json")
		if err == nil {
			err = json.Unmarshal(settings, &bot)
		}
		if err != nil {
			return nil, fmt.Errorf("the package of %s: %w", name, err)
		}
		bots[name] = bot
	}
	return bots, nil
}

// applyTo makes a function run this package. Its role, its URL and its secret do not change.
func (b nativeBot) applyTo(props *awslambda.FunctionProps) {
	props.Code = awslambda.Code_FromAsset(&b.folder, nil)
	props.Handler = &b.Handler
	props.Runtime = awslambda.NewRuntime(&b.Runtime, awslambda.RuntimeFamily_OTHER, nil)
	props.Architecture = awslambda.Architecture_Custom(&b.Architecture, nil)
	for name, value := range b.Environment {
		(*props.Environment)[name] = &value
	}
}
