//go:build unix

package e2e

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
)

func TestExecBotsEndHoweverAcbEnds(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds acb")
	}
	// Under nohup, acb would inherit that it ignores these signals. A handler here makes it start with the default.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, syscall.SIGHUP, syscall.SIGINT)
	defer signal.Stop(caught)
	for name, signals := range map[string][]syscall.Signal{
		"a closed terminal": {syscall.SIGHUP},
		"a second Ctrl-C":   {syscall.SIGINT, syscall.SIGINT},
		"a kill":            {syscall.SIGKILL},
	} {
		t.Run(name, func(t *testing.T) {
			// The bot and its child inherit the write end as file 3, so the pipe closes when the last of them has ended.
			alive, held, err := os.Pipe()
			if err != nil {
				t.Fatal(err)
			}
			defer alive.Close()
			const bot = `exec:trap '' HUP INT TERM PIPE; sleep 120 & read -r request; echo started >&3; sleep 120`
			acb := exec.CommandContext(t.Context(), acbtest.Binary(t), "play", bot, "random", "--timeout", "2m")
			acb.ExtraFiles = []*os.File{held}
			if err := acb.Start(); err != nil {
				t.Fatal(err)
			}
			_ = held.Close()
			_ = alive.SetReadDeadline(time.Now().Add(time.Minute))
			if _, err := bufio.NewReader(alive).ReadString('\n'); err != nil {
				t.Fatalf("the bot did not start: %v", err)
			}
			for _, sent := range signals {
				_ = acb.Process.Signal(sent)
				time.Sleep(50 * time.Millisecond) // Two signals at the same time would arrive as one.
			}
			_ = acb.Wait()
			if _, err := io.ReadAll(alive); err != nil {
				t.Errorf("a process of the bot is still running: %v", err)
			}
		})
	}
}
