//go:build linux && (amd64 || arm64)

package jail

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// nobody is the user that commands run as when this process is root. The kernel does not limit the number
// of root's processes, and root owns the toolchains.
const nobody = 65534

// The file descriptors that bubblewrap and the supervisor are started with.
const infoFD, filterFD, readyFD, goFD = "3", "4", "5", "6"

// supervisor is a shell script, and the jail's first process: when it ends, all the others end. It starts the command only
// after the watchdog has started, and marks it as the first to be killed if the machine runs out of memory.
const supervisor = `echo 1000 >/proc/self/oom_score_adj; echo >&` + readyFD + `; read -r _ <&` + goFD + ` || exit; ` +
	`exec ` + readyFD + `>&- ` + goFD + `<&-; "$@"; exit`

var libraries = InPlace("/usr/lib", "/usr/lib64", "/lib", "/lib64", "/etc/ld.so.cache")

// Jail starts commands. It is safe for concurrent use.
type Jail struct {
	bwrap string
	// helpers are the programs that set the limits from inside the jail.
	helpers []Mount
	// canSize is false before bubblewrap 0.7, which has no --size option. Then only the watchdog limits the size of Scratch.
	canSize bool
	// users and groups are set only when this process is root.
	users, groups []syscall.SysProcIDMap
}

// Open checks that a jail works on this machine. If not, its error says what to install or change.
func Open(ctx context.Context) (*Jail, error) {
	j, err := find(ctx)
	if err == nil {
		err = j.try(ctx)
	}
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("there is no jail for untrusted code, so none will be run: %w", err)
	}
	return j, ctx.Err()
}

func find(ctx context.Context) (*Jail, error) {
	bwrap, err := exec.LookPath("bwrap")
	if err != nil {
		return nil, errors.New("bwrap is not on PATH; install the package bubblewrap (on Debian or Ubuntu: apt install bubblewrap)")
	}
	help, _ := exec.CommandContext(ctx, bwrap, "--help").Output() // If bwrap cannot run, try reports that later.
	j := &Jail{bwrap: bwrap, canSize: bytes.Contains(help, []byte("--size")), helpers: []Mount{{"/bin/sh", "/jail/sh"}}}
	needed := []string{"prlimit"}
	if users, groups := ownIDs("uid_map"), ownIDs("gid_map"); os.Getuid() == 0 && users != nil && groups != nil {
		j.users, j.groups = users, groups
		needed = append(needed, "setpriv")
	}
	for _, name := range needed {
		program, err := exec.LookPath(name)
		if err != nil {
			return nil, fmt.Errorf("%s is not on PATH; install the package util-linux", name)
		}
		j.helpers = append(j.helpers, Mount{program, "/jail/" + name})
	}
	return j, nil
}

// ownIDs maps each id in this process's user namespace to itself. It returns nil if the id of the user nobody is not one of them.
func ownIDs(file string) []syscall.SysProcIDMap {
	table, _ := os.ReadFile("/proc/self/" + file)
	var ids []syscall.SysProcIDMap
	hasNobody := false
	for line := range strings.Lines(string(table)) {
		var first, outside, count int
		if _, err := fmt.Sscan(line, &first, &outside, &count); err == nil {
			ids = append(ids, syscall.SysProcIDMap{ContainerID: first, HostID: first, Size: count})
			hasNobody = hasNobody || first <= nobody && nobody < first+count
		}
	}
	if !hasNobody {
		return nil
	}
	return ids
}

func (j *Jail) try(ctx context.Context) error {
	var log bytes.Buffer
	limits := Limits{Memory: 64 << 20, Disk: 1 << 20, Tasks: 8, CPU: 10 * time.Second, Output: 4 << 10}
	err := j.Run(ctx, Command{Args: []string{"/jail/sh", "-c", "(:); :"}, Limits: limits, Stderr: &log})
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w. It needs Linux 5.14, bubblewrap 0.5, and the right to make user namespaces: "+
		"sysctl user.max_user_namespaces must be above 0, Ubuntu needs an AppArmor profile that grants userns to bwrap, and Docker needs "+
		"--security-opt seccomp=unconfined --security-opt apparmor=unconfined --security-opt systempaths=unconfined (see docs/operators/jail.md)",
		withLog(err, log.String()))
}

func withLog(err error, log string) error {
	log = strings.TrimSpace(log)
	if log == "" {
		return err
	}
	return fmt.Errorf("%w (%s)", err, log)
}

// command builds the command line: bubblewrap starts the supervisor, which starts the helpers, which start c.
func (j *Jail) command(c Command) *exec.Cmd {
	args := []string{
		"--unshare-net", "--unshare-pid", "--unshare-ipc", "--unshare-uts", "--unshare-cgroup-try", "--hostname", "jail",
		"--die-with-parent", "--new-session", "--as-pid-1", "--cap-drop", "ALL", "--info-fd", infoFD, "--seccomp", filterFD,
	}
	inside := []string{
		"/jail/sh", "-c", supervisor, "jail", "/jail/prlimit", "--core=0", "--nofile=128", "--msgqueue=0", "--stack=8388608",
		fmt.Sprint("--data=", c.Limits.Memory), fmt.Sprint("--fsize=", c.Limits.Disk), fmt.Sprint("--nproc=", c.Limits.Tasks),
	}
	// The jail has a session of its own, so that Ctrl-C reaches only this process and is not mistaken for a crash.
	attributes := &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
	if j.users == nil {
		args = append(args, "--unshare-user")
	} else {
		// A user namespace made by bubblewrap would contain only one user. Each namespace has its own count of processes.
		attributes.Cloneflags, attributes.GidMappingsEnableSetgroups = syscall.CLONE_NEWUSER, true
		attributes.UidMappings, attributes.GidMappings = j.users, j.groups
		args = append(args, "--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID")
		inside = append(inside, "/jail/setpriv", fmt.Sprint("--reuid=", nobody), fmt.Sprint("--regid=", nobody), "--clear-groups", "--inh-caps=-all")
	}
	cmd := exec.Command(j.bwrap, slices.Concat(args, j.files(c), variables(c), []string{"--"}, inside, c.Args)...)
	cmd.Env = []string{}
	cmd.SysProcAttr = attributes
	return cmd
}

func (j *Jail) files(c Command) []string {
	args := []string{"--proc", "/proc", "--perms", "1777"}
	if j.canSize {
		args = append(args, "--size", strconv.FormatInt(c.Limits.Disk, 10))
	}
	args = append(args, "--tmpfs", Scratch, "--dir", "/dev")
	// /dev/zero is left out: a shared mapping of it could hold memory that is not counted for any process.
	for _, device := range []string{"/dev/null", "/dev/random", "/dev/urandom"} {
		args = append(args, "--dev-bind", device, device)
	}
	var shown []string
	for _, mount := range slices.Concat(libraries, j.helpers, c.Mounts) {
		covers := func(folder string) bool { return strings.HasPrefix(mount.To+"/", folder+"/") }
		if mount.From == mount.To && slices.ContainsFunc(shown, covers) {
			continue
		}
		// The parent folders that a mount creates automatically cannot be read by other users, so --dir creates them first.
		args = append(args, "--dir", path.Dir(mount.To), "--ro-bind-try", mount.From, mount.To)
		shown = append(shown, mount.To)
	}
	return append(args, "--remount-ro", "/", "--chdir", path.Join("/", c.Dir))
}

func variables(c Command) []string {
	var args []string
	for _, pair := range c.Env {
		name, value, _ := strings.Cut(pair, "=")
		args = append(args, "--setenv", name, value)
	}
	return args
}
