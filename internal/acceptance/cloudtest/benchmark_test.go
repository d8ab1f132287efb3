//go:build cloud

package cloudtest

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/house"
)

// resourceUsage returns a process's CPU time and peak memory so far, on Linux.
func resourceUsage(t testing.TB, pid int) (cpu time.Duration, megabytes int) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	must(t, err)
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	must(t, err)
	for _, field := range strings.Fields(string(stat))[13:15] {
		ticks, _ := strconv.Atoi(field)
		cpu += time.Duration(ticks) * 10 * time.Millisecond
	}
	kilobytes, _ := strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]))
	return cpu, kilobytes >> 10
}

// BenchmarkPlay measures the play Lambda over a full match in each format, with bots that take 50 ms for a turn.
func BenchmarkPlay(b *testing.B) {
	a := deploy(b)
	a.suspendHouseBots(b)
	var bots []userBot
	var names []string
	for _, name := range []string{"gatherer", "guardian", "swarm", "hunter", "gatherer", "guardian"} {
		strategy, _ := house.New(name)
		names = append(names, fmt.Sprint(name, "-", len(names)))
		bots = append(bots, registerAt(b, a.site, names[len(names)-1], strategyFunc(func(dst []byte, botID string, request []byte) ([]byte, error) {
			defer func(due time.Time) { time.Sleep(time.Until(due)) }(time.Now().Add(50 * time.Millisecond))
			return strategy.Turn(dst, botID, request)
		})))
	}
	before := map[string]time.Duration{}
	for _, seats := range []int{2, 3, 4, 6} {
		id := a.challenge(b, bots[0], names[1:seats]...)
		a.sql(b, "UPDATE bots SET paused_until = iif(name IN (SELECT value FROM json_each(?)), 0, ?)", names[:seats], time.Now().Add(time.Hour))
		a.fireTimer(b, "matchmake")
		started := time.Now()
		history := a.execute(b)
		fmt.Printf("%d seats: %d turns in %s: %s\n", seats, len(a.replay(b, id).Turns), time.Since(started).Round(time.Millisecond), history)
		for _, name := range []string{"play", "settle"} {
			cpu, megabytes := resourceUsage(b, a.lambda(name).pid())
			fmt.Printf("  %s used %s of CPU, and %d MB at most\n", name, cpu-before[name], megabytes)
			before[name] = cpu
		}
	}
}

// BenchmarkStart times the binary from its start, through its call to SSM, until it asks Lambda for an event.
func BenchmarkStart(b *testing.B) {
	aws := newAWS(b)
	newCloudflare(b)
	acb(b, 0, "cloud", "setup")
	aws.tp = readTemplate(b)
	asked := make(chan struct{})
	runtimeAPI := listen(b, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		asked <- struct{}{}
		<-r.Context().Done()
	}))
	for _, f := range aws.tp.ofType("Lambda::Function") {
		l := newLambda(b, aws, f)
		var wall, cpu []time.Duration
		for range 11 {
			cmd := exec.Command(l.binary)
			cmd.Env = append(slices.Clone(l.environment), "AWS_LAMBDA_RUNTIME_API="+strings.TrimPrefix(runtimeAPI, "http://"))
			started := time.Now()
			must(b, cmd.Start())
			<-asked
			wall = append(wall, time.Since(started))
			must(b, cmd.Process.Kill())
			_ = cmd.Wait()
			cpu = append(cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
		}
		slices.Sort(wall)
		slices.Sort(cpu)
		fmt.Printf("%-20s median %s, with %s of CPU\n", f["FunctionName"], wall[len(wall)/2].Round(time.Millisecond), cpu[len(cpu)/2].Round(time.Millisecond))
	}
}
