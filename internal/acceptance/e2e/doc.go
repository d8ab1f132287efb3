// Package e2e holds the tests and benchmarks that need acb as real processes: signals, kills and memory.
package e2e
