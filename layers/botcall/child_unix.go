//go:build unix

package botcall

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

func shellCommand(command string) *exec.Cmd {
	cmd := exec.Command("/bin/sh", "-c", command)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

func killTree(process *os.Process) { _ = syscall.Kill(-process.Pid, syscall.SIGKILL) }

// killTreeWhenWeEnd makes sure that the process and its children end with this process, even after SIGKILL or SIGHUP.
// It adds a shell to their process group, which kills the group when its input closes. Only this process
// has the other end of that pipe. If the shell cannot start, the bot still plays.
func killTreeWhenWeEnd(process *os.Process) (stopWatching func()) {
	watchdog := exec.Command("/bin/sh", "-c", "trap '' HUP INT TERM; read -r _; kill -s KILL 0")
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: process.Pid}
	input, err := watchdog.StdinPipe()
	if err == nil {
		err = watchdog.Start()
	}
	if err != nil {
		return func() {}
	}
	return func() {
		_ = input.Close()
		_ = watchdog.Wait() // It always ends by a signal.
	}
}

func hasUnreadInput(pipe *os.File) bool {
	ready, err := unix.Poll([]unix.PollFd{{Fd: int32(pipe.Fd()), Events: unix.POLLIN}}, 0)
	return err != nil || ready > 0
}
