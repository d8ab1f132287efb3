//go:build evolve && linux

package builder

import (
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
)

// childCPU counts the jails that have ended, and unlike the clock it does not mind a busy machine.
func childCPU() float64 {
	var used syscall.Rusage
	must(0, syscall.Getrusage(syscall.RUSAGE_CHILDREN, &used))
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()).Seconds()
}

// BenchmarkBuild gives the CPU seconds of a language's first build, with no kit in the cache, and of each later one.
func BenchmarkBuild(b *testing.B) {
	for _, kit := range bots.Kits() {
		b.Run(kit.Language, func(b *testing.B) {
			f := *testBuilder
			f.kits, f.programs = must(openShelf(b.TempDir())), must(openShelf(b.TempDir()))
			source, start := seed(kit, kit.House), childCPU()
			must(f.Build(b.Context(), kit.Language, source))
			first := childCPU()
			for b.Loop() {
				source += "\n"
				must(f.Build(b.Context(), kit.Language, source))
			}
			b.ReportMetric(first-start, "first-cpu-s")
			b.ReportMetric((childCPU()-first)/float64(b.N), "cpu-s/op")
		})
	}
}
