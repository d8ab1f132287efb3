//go:build !unix && !windows

package botcall

import (
	"os"
	"os/exec"
)

// WebAssembly has no processes: starting one fails, and is reported as any other such failure.

func shellCommand(command string) *exec.Cmd { return exec.Command(command) }
func killTree(process *os.Process)          { _ = process.Kill() }
func killTreeWhenWeEnd(*os.Process) func()  { return func() {} }
func hasUnreadInput(*os.File) bool          { return false }
