//go:build linux && (amd64 || arm64)

package jail

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

// The time between the watchdog's measurements. It is longer while the command is idle.
const busyPause, idlePause = 25 * time.Millisecond, 200 * time.Millisecond

// watch is the watchdog. It applies the limits to the sum of the command's processes, which the kernel's limits do not.
func (p *Process) watch(v *view) {
	defer v.close()
	var before time.Duration
	for pause := busyPause; ; pause = min(2*pause, idlePause) {
		select {
		case <-p.exited:
			return
		case <-time.After(pause):
		}
		used, err := v.usage()
		if err != nil {
			p.end(fmt.Errorf("it could not be watched: %w", err))
			return
		}
		if used.cpu != before {
			pause = busyPause / 2
		}
		p.mu.Lock()
		p.cpu += max(0, used.cpu-before)
		spent := p.cpu
		p.mostMapped = max(p.mostMapped, used.mostMapped)
		p.mu.Unlock()
		before = used.cpu
		switch {
		case used.memory > p.limits.Memory:
			p.end(ErrMemory)
		case used.tasks >= p.limits.Tasks:
			p.end(ErrTasks)
		case spent > p.limits.CPU:
			p.end(ErrCPU)
		}
	}
}

// view reads a jail's usage from outside. The jail's own /proc lists its processes and no others.
type view struct {
	proc    *os.Root
	scratch *os.File
}

type usage struct {
	memory int64
	// mostMapped is the largest process's writable memory, including pages that it has not used. The kernel limits this number.
	mostMapped int64
	tasks      int
	cpu        time.Duration
}

func openView(pid int) (*view, error) {
	root := fmt.Sprintf("/proc/%d/root", pid)
	proc, err := os.OpenRoot(root + "/proc")
	if err != nil {
		return nil, err
	}
	scratch, err := os.Open(root + Scratch)
	if err != nil {
		return nil, errors.Join(err, proc.Close())
	}
	return &view{proc, scratch}, nil
}

func (v *view) close() {
	_ = v.proc.Close()
	_ = v.scratch.Close()
}

func (v *view) usage() (usage, error) {
	const bytesPerInode = 1 << 10
	var disk unix.Statfs_t
	if err := unix.Fstatfs(int(v.scratch.Fd()), &disk); err != nil {
		return usage{}, err
	}
	used := usage{memory: int64(disk.Blocks-disk.Bfree)*disk.Bsize + int64(disk.Files-disk.Ffree)*bytesPerInode}
	pids, err := v.numbered(".")
	for _, pid := range pids {
		v.add(&used, pid)
	}
	return used, err
}

func (v *view) numbered(folder string) ([]string, error) {
	dir, err := v.proc.Open(folder)
	if err != nil {
		return nil, err
	}
	defer dir.Close()
	names, err := dir.Readdirnames(-1)
	var ids []string
	for _, name := range names {
		if name[0] >= '0' && name[0] <= '9' {
			ids = append(ids, name)
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return ids, err
}

// add adds one process to the usage, unless it has just ended.
func (v *view) add(used *usage, pid string) {
	// Indexes of the fields of /proc/PID/stat after the name. The four times are those of the process and of its children that have ended.
	const firstTime, lastTime, threads, tick = 11, 14, 17, 10 * time.Millisecond
	stat, _ := v.proc.ReadFile(pid + "/stat")
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
	if len(fields) <= threads {
		return
	}
	for _, ticks := range fields[firstTime : lastTime+1] {
		used.cpu += time.Duration(number(ticks)) * tick
	}
	used.tasks += int(number(fields[threads]))
	memory, mapped := v.memory(pid)
	if memory == 0 {
		// If a process's first thread has ended, /proc shows its memory only under the other threads.
		others, _ := v.numbered(pid + "/task")
		for _, thread := range others {
			resident, _ := v.memory(pid + "/task/" + thread)
			memory = max(memory, resident)
		}
	}
	used.memory += memory
	used.mostMapped = max(used.mostMapped, mapped)
}

// memory does not count mapped files as resident: the toolchain's files are shared, and those in Scratch are counted separately.
func (v *view) memory(task string) (resident, mapped int64) {
	status, _ := v.proc.ReadFile(task + "/status")
	size := func(name string) int64 {
		_, rest, _ := bytes.Cut(status, []byte("\n"+name+":"))
		kilobytes, _, _ := bytes.Cut(rest, []byte("kB"))
		return number(bytes.TrimSpace(kilobytes)) << 10
	}
	return size("RssAnon") + size("VmSwap") + size("VmPTE"), size("VmData")
}

func number(digits []byte) int64 {
	n, _ := strconv.ParseInt(string(digits), 10, 64)
	return n
}
