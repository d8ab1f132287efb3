// Package e2e has the end-to-end tests and benchmarks that need acb to run as real processes. They start the server
// and workers on one data folder, stop or kill them, and check that every match is still counted exactly once.
// The soak test does that many times at random moments. The benchmark measures the server's memory and CPU time.
package e2e
