//go:build linux && (amd64 || arm64)

package jail

import (
	"encoding/binary"
	"runtime"
	"slices"

	"golang.org/x/sys/unix"
)

// disabledCalls are the system calls that fail in the jail as if they did not exist.
var disabledCalls = []uint32{
	// Namespaces do not isolate every kind of socket, or the keys of a login session.
	unix.SYS_SOCKET, unix.SYS_KEYCTL, unix.SYS_ADD_KEY, unix.SYS_REQUEST_KEY,
	// These allocate memory that the watchdog cannot measure.
	unix.SYS_MEMFD_CREATE, unix.SYS_MEMFD_SECRET, unix.SYS_SHMGET, unix.SYS_MSGGET, unix.SYS_SEMGET,
	// A new namespace would allow new mounts. A filter cannot read clone3's flags, and libc falls back on clone.
	unix.SYS_UNSHARE, unix.SYS_SETNS, unix.SYS_CLONE3,
	// No bot needs these, and they expose much of the kernel.
	unix.SYS_IO_URING_SETUP, unix.SYS_BPF, unix.SYS_PERF_EVENT_OPEN, unix.SYS_USERFAULTFD, unix.SYS_PTRACE, unix.SYS_SYSLOG,
}

// forbiddenCalls are the system calls that fail if the masked bits of one argument have a certain value.
var forbiddenCalls = []struct{ call, argument, mask, value uint32 }{
	{unix.SYS_CLONE, 0, unix.CLONE_NEWUSER, unix.CLONE_NEWUSER},
	{unix.SYS_MMAP, 3, unix.MAP_SHARED | unix.MAP_ANONYMOUS, unix.MAP_SHARED | unix.MAP_ANONYMOUS},
	{unix.SYS_PRCTL, 0, ^uint32(0), unix.PR_SET_PDEATHSIG},
}

// filter returns the seccomp program, in classic BPF.
func filter() []byte {
	// Offsets in struct seccomp_data, and the bit that marks a call of the x32 ABI.
	const call, architecture, arguments, x32 = 0, 4, 16, 0x40000000
	load := func(offset uint32) unix.SockFilter {
		return unix.SockFilter{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, K: offset}
	}
	skip := func(test uint16, value uint32, ifTrue, ifFalse uint8) unix.SockFilter {
		return unix.SockFilter{Code: unix.BPF_JMP | test, K: value, Jt: ifTrue, Jf: ifFalse}
	}
	fail := func(errno unix.Errno) unix.SockFilter {
		return unix.SockFilter{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ERRNO | uint32(errno)}
	}
	native := map[string]uint32{"amd64": unix.AUDIT_ARCH_X86_64, "arm64": unix.AUDIT_ARCH_AARCH64}[runtime.GOARCH]
	program := []unix.SockFilter{
		load(architecture), skip(unix.BPF_JEQ, native, 1, 0), fail(unix.ENOSYS),
		load(call), skip(unix.BPF_JGE, x32, 0, 1), fail(unix.ENOSYS),
	}
	for _, number := range disabledCalls {
		program = append(program, skip(unix.BPF_JEQ, number, 0, 1), fail(unix.ENOSYS))
	}
	for _, rule := range forbiddenCalls {
		program = slices.Concat(program, []unix.SockFilter{
			load(call), skip(unix.BPF_JEQ, rule.call, 0, 4),
			load(arguments + 8*rule.argument),
			{Code: unix.BPF_ALU | unix.BPF_AND, K: rule.mask},
			skip(unix.BPF_JEQ, rule.value, 0, 1), fail(unix.EPERM),
		})
	}
	program = append(program, unix.SockFilter{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ALLOW})
	encoded, _ := binary.Append(nil, binary.NativeEndian, program) // Its fields all have a fixed size.
	return encoded
}
