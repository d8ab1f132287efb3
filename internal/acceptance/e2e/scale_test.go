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

// BenchmarkManyMatchesAtOnce has one server keep 200 matches going until 200 have been settled.
func BenchmarkManyMatchesAtOnce(b *testing.B) {
	const matches = 200
	r := newRig(b, 4*matches, 100*time.Millisecond)
	server, most := r.serve("--capacity=200"), 0
	r.await("the matches are settled", func() bool {
		time.Sleep(time.Second)
		most = max(most, len(slices.DeleteFunc(r.open(), func(m *store.OpenMatch) bool { return m.State != store.Running })))
		return strings.Count(r.log(), "match settled") >= matches
	})
	r.end(server, syscall.SIGTERM)
	b.ReportMetric(float64(most), "at-once")
	b.ReportMetric(float64(server.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
	b.ReportMetric((server.ProcessState.UserTime() + server.ProcessState.SystemTime()).Seconds(), "cpu-s")
}
