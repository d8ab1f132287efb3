//go:build linux

package e2e

import (
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/store"
)

// BenchmarkManyMatchesAtOnce runs 200 matches at the same time on one server, until 200 have been settled.
func BenchmarkManyMatchesAtOnce(b *testing.B) {
	const matches = 200
	h := newHarness(b, 4*matches, 100*time.Millisecond)
	server := h.serve("--capacity=200")
	most := 0
	h.waitUntil("the matches are settled", func() bool {
		time.Sleep(time.Second)
		most = max(most, len(slices.DeleteFunc(h.openMatches(), func(m *store.OpenMatch) bool { return m.State != store.Running })))
		return strings.Count(h.log(), "match settled") >= matches
	})
	h.stop(server, syscall.SIGTERM)
	b.ReportMetric(float64(most), "at-once")
	b.ReportMetric(float64(server.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
	b.ReportMetric((server.ProcessState.UserTime() + server.ProcessState.SystemTime()).Seconds(), "cpu-s")
}
