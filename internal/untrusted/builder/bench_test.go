//go:build evolve && linux

package builder

import (
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
)

// childCPU returns the CPU seconds of the jails that have ended. Unlike elapsed time, it is not affected by a busy machine.
func childCPU() float64 {
	var used syscall.Rusage
	must(0, syscall.Getrusage(syscall.RUSAGE_CHILDREN, &used))
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()).Seconds()
}

// BenchmarkBuild reports the CPU seconds of a language's first build, with no kit in the cache, and of each later one.
func BenchmarkBuild(b *testing.B) {
	for _, kit := range bots.Kits() {
		b.Run(kit.Language, func(b *testing.B) {
			cold := *requireBuilder(b, kit.Language)
			cold.kits = must(openFolderCache(b.TempDir()))
			cold.programs = must(openFolderCache(b.TempDir()))
			source, start := strategySource(kit, kit.House), childCPU()
			must(cold.Build(b.Context(), kit.Language, source))
			first := childCPU()
			for b.Loop() {
				source += "\n"
				must(cold.Build(b.Context(), kit.Language, source))
			}
			b.ReportMetric(first-start, "first-cpu-s")
			b.ReportMetric((childCPU()-first)/float64(b.N), "cpu-s/op")
		})
	}
}
