// Command lambda is the one binary of every function and every house bot of a cloud arena.
// An environment variable chooses which of them it runs. The CDK stack builds it.
package main

import (
	"log/slog"
	"os"
	"runtime/debug"

	"github.com/aws/aws-lambda-go/lambda"

	"github.com/aicodebattle/acb/internal/operator/lambdahost"
)

func main() {
	log := slog.New(slog.NewJSONHandler(os.Stdout, nil))
	host, err := lambdahost.New(log)
	if err != nil {
		log.Error("the function cannot start", "error", err)
		os.Exit(1)
	}
	debug.SetMemoryLimit(int64(host.MemoryMB) << 20 * 3 / 4)
	host.Prefetch()
	lambda.Start(host.Handler())
}
