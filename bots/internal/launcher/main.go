// Command launcher starts a kit's house bot on Lambda. It fetches the bot's secret and passes it in $ACB_SECRET, so
// that the secret is not in the stack's template and no kit needs an AWS SDK. Its arguments are the bot's command,
// which replaces this process.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/aws/aws-sdk-go-v2/config"

	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/parameters"
)

func main() {
	fmt.Fprintln(os.Stderr, "launcher:", launch(os.Args[1:]))
	os.Exit(1)
}

// launch returns only if it fails.
func launch(command []string) error {
	if len(command) == 0 {
		return errors.New("usage: launcher COMMAND [ARGUMENT…]")
	}
	path, err := exec.LookPath(command[0])
	if err != nil {
		return err
	}
	env := os.Environ()
	if _, given := os.LookupEnv("ACB_SECRET"); !given {
		secret, err := houseSecret()
		if err != nil {
			return err
		}
		env = append(env, "ACB_SECRET="+secret)
	}
	return syscall.Exec(path, command, env)
}

func houseSecret() (string, error) {
	bot, ok := strings.CutPrefix(os.Getenv(deployment.FunctionVariable), "house-")
	if !ok {
		return "", fmt.Errorf("set ACB_SECRET, or set %s to house-NAME to use the arena's key", deployment.FunctionVariable)
	}
	// Lambda gives a function 10 s to start.
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	aws, err := config.LoadDefaultConfig(ctx)
	if err != nil {
		return "", err
	}
	key, err := parameters.New(aws, time.Now).Get(ctx, deployment.HouseKey)
	return deployment.BotSecret(key, bot), err
}
