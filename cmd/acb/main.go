// Command acb is AI Code Battle: the arena, and the tools for bot authors and operators.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/aicodebattle/acb/cmd/acb/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal starts a clean shutdown. A second signal kills the process.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}
