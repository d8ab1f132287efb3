//go:build evolve && linux

package jail

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
)

// probeVariable holds the path of the built probe, so that the copies of this test program that the tests start can find it.
const probeVariable = "JAIL_TEST_PROBE"

var limits = Limits{Memory: 192 << 20, Disk: 4 << 20, Tasks: 32, CPU: 30 * time.Second, Output: 64 << 10}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestMain(m *testing.M) {
	if os.Getenv(probeVariable) == "" {
		dir := must(os.MkdirTemp("", "jail test "))
		defer os.RemoveAll(dir)
		build := exec.Command("go", "build", "-o", dir+"/probe", "./testdata/probe")
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		build.Stderr = os.Stderr
		must(0, errors.Join(build.Run(), os.Chmod(dir, 0o755), os.Chmod(dir+"/probe", 0o755), os.Setenv(probeVariable, dir+"/probe")))
	}
	m.Run()
}

var sharedJail = sync.OnceValue(func() *Jail { return must(Open(context.Background())) })

// requireJail skips the test if bubblewrap does not work on this machine.
func requireJail(t *testing.T) *Jail {
	t.Helper()
	toolchaintest.RequireJail(t)
	return sharedJail()
}

func probe(args ...string) Command {
	return Command{
		Args: append([]string{"/probe"}, args...), Env: []string{"GOMAXPROCS=1"}, Limits: limits,
		Mounts: append(InPlace("/usr/bin", "/bin"), Mount{os.Getenv(probeVariable), "/probe"}),
	}
}

func run(t *testing.T, c Command) (string, error) {
	t.Helper()
	var output bytes.Buffer
	c.Stdout = &output
	err := requireJail(t).Run(t.Context(), c)
	return output.String(), err
}

func expect(t *testing.T, c Command, want string) {
	t.Helper()
	if output, err := run(t, c); err != nil || !strings.Contains(output, want) {
		t.Errorf("%v: %q, %v; want %q", c.Args, output, err, want)
	}
}

func TestItSeesOnlyWhatIsMountedAndCannotChangeIt(t *testing.T) {
	dir := t.TempDir()
	note := filepath.Join(dir, "note")
	must(0, errors.Join(os.WriteFile(note, []byte("private"), 0o600), os.Chmod(note, 0o666), os.Chmod(dir, 0o777)))
	expect(t, probe("read", note), "no such file")
	expect(t, probe("write", "/new", "1"), "read-only")
	expect(t, probe("write", "/dev/new", "1"), "read-only")
	reader, writer := probe("read", note), probe("write", note, "1")
	reader.Mounts = append(reader.Mounts, InPlace(dir)...)
	writer.Mounts = reader.Mounts
	expect(t, writer, "read-only")
	expect(t, reader, "private")
}

func TestScratchIsLimitedAndDeletedWhenTheCommandEnds(t *testing.T) {
	expect(t, probe("write", "/tmp/a", "3"), "<nil>")
	expect(t, probe("read", "/tmp/a"), "no such file")
	twice := probe()
	twice.Args = []string{"/bin/sh", "-c", "/probe write /tmp/a 3; /probe write /tmp/b 3"}
	expect(t, twice, "no space left")
}

func TestItHasOnlyItsOwnVariables(t *testing.T) {
	t.Setenv("JAIL_TEST_SECRET", "hush")
	if output, err := run(t, probe("environment")); err != nil || strings.Contains(output, "hush") || !strings.Contains(output, "GOMAXPROCS=1") {
		t.Error(output, err)
	}
}

func TestItCannotReachAListener(t *testing.T) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	address := listener.Addr().String()
	if output := must(exec.Command(os.Getenv(probeVariable), "dial", address).Output()); string(output) != "<nil>" {
		t.Fatalf("outside the jail: %s", output)
	}
	expect(t, probe("dial", address), "function not implemented")
	if devices, _ := run(t, probe("read", "/proc/net/route")); strings.Count(devices, "\n") > 1 {
		t.Errorf("it has routes:\n%s", devices)
	}
}

func TestItHasASessionOfItsOwnAndIsNotRoot(t *testing.T) { expect(t, probe("session"), "1 false") }

func TestMemoryIsLimitedForOneProcessAndForAll(t *testing.T) {
	expect(t, probe("allocate", "200"), "cannot allocate memory")
	expect(t, probe("share"), "not permitted")
	if _, err := run(t, probe("spawn", "3", "/probe", "allocate", "80")); !errors.Is(err, ErrMemory) {
		t.Errorf("three processes of 80 MB: %v", err)
	}
	both := probe()
	both.Args = []string{"/bin/sh", "-c", "head -c 120M /dev/urandom >/tmp/a; /probe allocate 80"}
	both.Limits.Disk = 128 << 20
	if _, err := run(t, both); !errors.Is(err, ErrMemory) {
		t.Errorf("a process of 80 MB and a file of 120 MB: %v", err)
	}
}

func TestACrashNearTheMemoryLimitIsAttributedToIt(t *testing.T) {
	for _, test := range []struct {
		megabytes int64
		ending    string
		want      string
	}{
		{160, "kill -SEGV $$", ErrMemory.Error()},
		{160, "exit 3", "exit status 3"},
		{160, "kill -KILL $$", "exit status 137"},
		{16, "kill -SEGV $$", "exit status 139"},
	} {
		stdin, proceed, err := os.Pipe()
		must(0, err)
		// dd maps its buffer and then waits for input. The input is closed once the watchdog has measured the buffer.
		c := probe()
		c.Args = []string{"/bin/sh", "-c", fmt.Sprintf("dd bs=%dM; %s", test.megabytes, test.ending)}
		c.Stdin = stdin
		process := must(requireJail(t).Start(c))
		for seen := false; !seen; {
			select {
			case <-process.exited:
				t.Fatal(process.Wait())
			case <-time.After(5 * time.Millisecond):
			}
			process.mu.Lock()
			seen = process.mostMapped >= test.megabytes<<20
			process.mu.Unlock()
		}
		must(0, errors.Join(proceed.Close(), stdin.Close()))
		if err := process.Wait(); fmt.Sprint(err) != test.want {
			t.Errorf("%+v: %v", test, err)
		}
	}
}

func TestMemoryThatTheKernelDoesNotCountIsLimited(t *testing.T) {
	if _, err := run(t, probe("overlay", "256")); !errors.Is(err, ErrMemory) {
		t.Error(err)
	}
}

func TestTheKernelCapsItsProcesses(t *testing.T) {
	// With the watchdog's limit raised, only the kernel's limit applies.
	c := probe("spawn", "100", "/bin/sleep", "60")
	lax := c
	lax.Limits.Tasks = 1000
	lax.Args = append([]string{"/jail/prlimit", fmt.Sprint("--nproc=", limits.Tasks)}, c.Args...)
	output, input := io.Pipe()
	lax.Stdout = input
	process := must(requireJail(t).Start(lax))
	count := make([]byte, 8)
	started, _ := strconv.Atoi(string(count[:must(output.Read(count))]))
	process.Kill()
	_ = process.Wait()
	if started < 10 || started >= limits.Tasks {
		t.Errorf("it started %d processes under a cap of %d", started, limits.Tasks)
	}
	if limit, _ := run(t, probe("read", "/proc/self/limits")); !strings.Contains(strings.Join(strings.Fields(limit), " "), "Max processes 32 32") {
		t.Error(limit)
	}
	if _, err := run(t, c); !errors.Is(err, ErrTasks) {
		t.Error(err)
	}
}

func TestBusyProcessesShareOneCPUAllowance(t *testing.T) {
	c := probe("spawn", "2", "/probe", "spin")
	c.Limits.CPU = 200 * time.Millisecond
	if _, err := run(t, c); !errors.Is(err, ErrCPU) {
		t.Error(err)
	}
}

func TestRenewalsLetACommandUseMoreCPUThanItsLimit(t *testing.T) {
	c := probe("spin")
	c.Limits.CPU = 300 * time.Millisecond
	process := must(requireJail(t).Start(c))
	defer process.Kill()
	view := must(openView(process.supervisor.Pid))
	defer view.close()
	for must(view.usage()).cpu < 2*c.Limits.CPU {
		select {
		case <-process.exited:
			t.Fatal(process.Wait())
		case <-time.After(5 * time.Millisecond):
			process.Renew(time.Hour)
		}
	}
	if err := process.Wait(); !errors.Is(err, ErrCPU) {
		t.Errorf("renewals must not add up to more than the limit: %v", err)
	}
}

func TestTooMuchOutputEndsTheCommand(t *testing.T) {
	var log bytes.Buffer
	c := probe("flood")
	c.Stderr = &log
	if _, err := run(t, c); !errors.Is(err, ErrOutput) || int64(log.Len()) > limits.Output {
		t.Error(log.Len(), err)
	}
}

func TestRunEndsWithItsContext(t *testing.T) {
	j := requireJail(t)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := j.Run(ctx, probe("sleep")); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}

func TestItOutlivesTheThreadThatStartedIt(t *testing.T) {
	j := requireJail(t)
	started := make(chan *Process)
	go func() {
		runtime.LockOSThread() // Go ends this thread with the goroutine.
		started <- must(j.Start(probe("sleep")))
	}()
	process := <-started
	defer process.Kill()
	select {
	case <-process.exited:
		t.Error(process.Wait())
	case <-time.After(200 * time.Millisecond):
	}
}

func TestItDiesWithAKilledParent(t *testing.T) {
	j := requireJail(t)
	const isParent = "JAIL_TEST_PARENT"
	if os.Getenv(isParent) != "" {
		c := probe()
		c.Args = []string{"/bin/sh", "-c", "sleep 600 & echo asleep; sleep 600"}
		c.Stdout = os.Stdout
		t.Fatal(j.Run(t.Context(), c))
	}
	output, input, err := os.Pipe()
	must(0, err)
	defer output.Close()
	parent := exec.Command(os.Args[0], "-test.run="+t.Name())
	parent.Env = append(os.Environ(), isParent+"=1")
	parent.Stdout = input
	must(0, errors.Join(parent.Start(), input.Close(), output.SetDeadline(time.Now().Add(time.Minute))))
	lines := bufio.NewReader(output)
	line, _ := lines.ReadString('\n')
	_ = errors.Join(parent.Process.Kill(), parent.Wait())
	// The read ends only when no process has the pipe open.
	if _, err := io.ReadAll(lines); err != nil || line != "asleep\n" {
		t.Errorf("%q, %v", line, err)
	}
}

func TestOpenSaysWhatIsWrong(t *testing.T) {
	dir := t.TempDir()
	path := os.Getenv("PATH")
	t.Setenv("PATH", dir)
	if _, err := Open(t.Context()); err == nil || !strings.Contains(err.Error(), "apt install bubblewrap") {
		t.Error(err)
	}
	must(0, os.WriteFile(dir+"/bwrap", []byte("#!/bin/sh\necho 'bwrap: No permissions to create new namespace' >&2\nexit 1\n"), 0o700))
	t.Setenv("PATH", dir+":"+path)
	if _, err := Open(t.Context()); err == nil || !strings.Contains(err.Error(), "No permissions") || !strings.Contains(err.Error(), "max_user_namespaces") {
		t.Error(err)
	}
}

// A jail is made in one way for root and in another for other users.
func TestAllTestsAlsoPassForAnOrdinaryUser(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("an ordinary user is already running the tests")
	}
	toolchaintest.RequireJail(t)
	copied := filepath.Join(filepath.Dir(os.Getenv(probeVariable)), "jail.test")
	must(0, errors.Join(os.WriteFile(copied, must(os.ReadFile(must(os.Executable()))), 0o700), os.Chmod(copied, 0o755)))
	again := exec.CommandContext(t.Context(), copied)
	again.Dir = "/"
	// With CI=true the copy fails where it would skip, as a skip there would not be seen.
	again.Env = []string{"PATH=/usr/bin:/bin", "CI=true", probeVariable + "=" + os.Getenv(probeVariable)}
	again.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	if output, err := again.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
