package botcall

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

func shellCommand(command string) *exec.Cmd {
	cmd := exec.Command("cmd")
	// cmd has quoting rules of its own, which Go's escaping would break.
	cmd.SysProcAttr = &syscall.SysProcAttr{
		CmdLine:       `cmd /D /S /C "` + forCmd(command, exec.LookPath) + `"`,
		CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP, // Ctrl+C is for acb, which then ends its bots.
	}
	return cmd
}

func killTree(process *os.Process) {
	// Windows soon reuses the id of an ended process, but not while a handle to it is open.
	_ = process.WithHandle(func(uintptr) {
		_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(process.Pid)).Run()
	})
	_ = process.Kill()
}

// killTreeWhenWeEnd puts the process in a job. Windows ends a job's processes when its last handle is
// closed, which happens however this process ends. If there can be no job, the bot still plays.
func killTreeWhenWeEnd(process *os.Process) (stopWatching func()) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return func() {}
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		_ = process.WithHandle(func(handle uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(handle)) })
	}
	return func() { _ = windows.CloseHandle(job) }
}

var peekNamedPipe = syscall.NewLazyDLL("kernel32.dll").NewProc("PeekNamedPipe")

func hasUnreadInput(pipe *os.File) bool {
	var unread uint32
	ok, _, _ := peekNamedPipe.Call(pipe.Fd(), 0, 0, 0, uintptr(unsafe.Pointer(&unread)), 0)
	return ok != 0 && unread > 0
}
