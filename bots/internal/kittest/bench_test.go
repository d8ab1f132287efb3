//go:build kits

package kittest

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/bots/internal/practice"
	"github.com/aicodebattle/acb/bots/internal/vectors"
)

// BenchmarkHundredUnits sends each kit the same three games from their start, over signed HTTP,
// and times the turns on which it has 100 to 119 units. Cheap units make the armies that large.
func BenchmarkHundredUnits(b *testing.B) {
	needKits(b)
	var steps []vectors.Step
	for _, number := range []int{8, 9, 14} {
		match := practice.OnMap(number, uint64(number), bots.Starter, "gatherer")
		match.Options.Settings = map[string]string{"spawn_cost": "1", "energy_interval": "5"}
		game, err := vectors.Requests(match, bots.Starter)
		must(b, err)
		steps = append(steps, slices.DeleteFunc(game, func(step vectors.Step) bool { return units(step) >= 120 })...)
	}
	for _, kit := range bots.Kits() {
		for _, strategy := range []string{kit.House, bots.Starter} {
			b.Run(kit.Language+"/"+strategy, func(b *testing.B) {
				s := serve(b, folder(kit, strategy), kit.Run, "ACB_SECRET="+secret)
				var times []float64
				for _, step := range steps {
					started := time.Now()
					if status, reply := post(b, s.url+"/turn", turnHeaders(secret, "a", step.Request), step.Request); status != 200 {
						b.Fatalf("%d %s", status, reply)
					}
					if units(step) >= 100 {
						times = append(times, time.Since(started).Seconds()*1000)
					}
				}
				slices.Sort(times)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(len(times)), "turns")
				b.ReportMetric(times[len(times)/2], "median-ms")
				b.ReportMetric(times[len(times)-1], "slowest-ms")
				b.ReportMetric(peakMB(b, s.pid), "peak-MB")
			})
		}
	}
}

func units(step vectors.Step) int { return bytes.Count(step.Request, []byte(`"owner":0}`)) }

func peakMB(b *testing.B, pid int) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	must(b, err)
	kilobytes, err := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
	must(b, err)
	return kilobytes / 1024
}
