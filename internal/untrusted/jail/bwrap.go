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

// nobody is whom root's commands run as: the kernel holds root to no process cap, and root owns the toolchains.
const nobody = 65534

// The descriptors that bubblewrap and the warden are started with.
const infoFD, filterFD, readyFD, goFD = "3", "4", "5", "6"

// warden is the jail's first process, with which all others end. It starts the command only once
// that is being watched, and marks it as the first to go if the machine runs out of memory.
const warden = `echo 1000 >/proc/self/oom_score_adj; echo >&` + readyFD + `; read -r _ <&` + goFD + ` || exit; ` +
	`exec ` + readyFD + `>&- ` + goFD + `<&-; "$@"; exit`

var libraries = InPlace("/usr/lib", "/usr/lib64", "/lib", "/lib64", "/etc/ld.so.cache")

// Jail starts commands. It is safe for concurrent use.
type Jail struct {
	bwrap string
	// helpers are the programs that set the limits, inside.
	helpers []Mount
	// canSize is false before bubblewrap 0.7, where the watchdog alone bounds Scratch.
	canSize bool
	// users and groups are set for root alone.
	users, groups []syscall.SysProcIDMap
}

// Open tries a jail out. Its error says how to get one.
func Open(ctx context.Context) (*Jail, error) {
	j, err := find(ctx)
	if err == nil {
		err = j.try(ctx)
	}
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("there is no jail for evolved code, so none will be run: %w", err)
	}
	return j, ctx.Err()
}

func find(ctx context.Context) (*Jail, error) {
	bwrap, err := exec.LookPath("bwrap")
	if err != nil {
		return nil, errors.New("bwrap is not on PATH; install the package bubblewrap (on Debian or Ubuntu: apt install bubblewrap)")
	}
	help, _ := exec.CommandContext(ctx, bwrap, "--help").Output() // One that cannot run fails its trial.
	j := &Jail{bwrap: bwrap, canSize: bytes.Contains(help, []byte("--size")), helpers: []Mount{{"/bin/sh", "/jail/sh"}}}
	needed := []string{"prlimit"}
	if users, groups := ownIDs("uid_map"), ownIDs("gid_map"); os.Getuid() == 0 && users != nil && groups != nil {
		j.users, j.groups, needed = users, groups, append(needed, "setpriv")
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

// ownIDs maps each id that this process knows to itself. It is nil if nobody is not among them.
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
	if log = strings.TrimSpace(log); log == "" {
		return err
	}
	return fmt.Errorf("%w (%s)", err, log)
}

// command is bubblewrap, around the warden, around the helpers, around c.
func (j *Jail) command(c Command) *exec.Cmd {
	args := []string{
		"--unshare-net", "--unshare-pid", "--unshare-ipc", "--unshare-uts", "--unshare-cgroup-try", "--hostname", "jail",
		"--die-with-parent", "--new-session", "--as-pid-1", "--cap-drop", "ALL", "--info-fd", infoFD, "--seccomp", filterFD,
	}
	inside := []string{
		"/jail/sh", "-c", warden, "jail", "/jail/prlimit", "--core=0", "--nofile=128", "--msgqueue=0", "--stack=8388608",
		fmt.Sprint("--data=", c.Limits.Memory), fmt.Sprint("--fsize=", c.Limits.Disk), fmt.Sprint("--nproc=", c.Limits.Tasks),
	}
	// In a session of its own, Ctrl-C reaches only this process, and is not mistaken for a crash.
	attributes := &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
	if j.users == nil {
		args = append(args, "--unshare-user")
	} else {
		// Bubblewrap's own namespace would know one user alone. Each namespace has its own count of processes.
		attributes.Cloneflags, attributes.GidMappingsEnableSetgroups = syscall.CLONE_NEWUSER, true
		attributes.UidMappings, attributes.GidMappings = j.users, j.groups
		args = append(args, "--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID")
		inside = append(inside, "/jail/setpriv", fmt.Sprint("--reuid=", nobody), fmt.Sprint("--regid=", nobody), "--clear-groups", "--inh-caps=-all")
	}
	cmd := exec.Command(j.bwrap, slices.Concat(args, j.files(c), variables(c), []string{"--"}, inside, c.Args)...)
	cmd.Env, cmd.SysProcAttr = []string{}, attributes
	return cmd
}

func (j *Jail) files(c Command) []string {
	args := []string{"--proc", "/proc", "--perms", "1777"}
	if j.canSize {
		args = append(args, "--size", strconv.FormatInt(c.Limits.Disk, 10))
	}
	args = append(args, "--tmpfs", Scratch, "--dir", "/dev")
	// A shared mapping of /dev/zero could hold memory that no process is seen to have.
	for _, device := range []string{"/dev/null", "/dev/random", "/dev/urandom"} {
		args = append(args, "--dev-bind", device, device)
	}
	var shown []string
	for _, mount := range slices.Concat(libraries, j.helpers, c.Mounts) {
		covers := func(folder string) bool { return strings.HasPrefix(mount.To+"/", folder+"/") }
		if mount.From == mount.To && slices.ContainsFunc(shown, covers) {
			continue
		}
		// The folders that a mount makes by itself are closed to other users.
		args, shown = append(args, "--dir", path.Dir(mount.To), "--ro-bind-try", mount.From, mount.To), append(shown, mount.To)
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
