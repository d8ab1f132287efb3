// Command probe tries one action in a jail, and prints the result. Each action is bounded, so it is harmless if the jail fails.
package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"
)

func main() {
	args := os.Args[2:]
	switch os.Args[1] {
	case "read":
		data, err := os.ReadFile(args[0])
		fmt.Print(string(data), err)
	case "write":
		fmt.Print(os.WriteFile(args[0], make([]byte, number(args[1])<<20), 0o600))
	case "environment":
		first, _ := os.ReadFile("/proc/1/environ")
		fmt.Print(os.Environ(), string(first))
	case "dial":
		_, err := net.DialTimeout("tcp", args[0], 5*time.Second)
		fmt.Print(err)
	case "session":
		id, _, _ := syscall.RawSyscall(syscall.SYS_GETSID, 0, 0, 0)
		fmt.Print(id, os.Getuid() == 0)
	case "share":
		_, err := syscall.Mmap(-1, 0, 1<<20, syscall.PROT_WRITE, syscall.MAP_SHARED|syscall.MAP_ANONYMOUS)
		fmt.Print(err)
	case "allocate":
		memory, err := syscall.Mmap(-1, 0, number(args[0])<<20, syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANONYMOUS|syscall.MAP_POPULATE)
		fmt.Print(len(memory), err)
		if err == nil {
			time.Sleep(time.Minute)
		}
	case "overlay": // Go's heap grows in this way, over addresses that it has reserved.
		const private = syscall.MAP_PRIVATE | syscall.MAP_ANONYMOUS
		size := uintptr(number(args[0])) << 20
		at, _, _ := syscall.RawSyscall6(syscall.SYS_MMAP, 0, size, syscall.PROT_NONE, private, 0, 0)
		_, _, _ = syscall.RawSyscall6(syscall.SYS_MMAP, at, size, syscall.PROT_WRITE, private|syscall.MAP_FIXED|syscall.MAP_POPULATE, 0, 0)
		time.Sleep(time.Minute)
	case "spawn":
		started := 0
		for range number(args[0]) {
			if exec.Command(args[1], args[2:]...).Start() == nil {
				started++
			}
		}
		fmt.Print(started)
		time.Sleep(time.Minute)
	case "spin":
		for end := time.Now().Add(time.Minute); time.Now().Before(end); {
			continue
		}
	case "flood":
		for range 1 << 10 {
			_, _ = os.Stderr.Write(make([]byte, 64<<10))
		}
	case "sleep":
		fmt.Println("asleep")
		time.Sleep(time.Minute)
	}
}

func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}
