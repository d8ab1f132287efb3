// Package compat checks the current acb against every release that is recorded in testdata. A recording has the
// data that the release stored: a data folder, a backup, replays and maps. All of it must still open, with nothing lost.
// A recording also has the release's surface, which is the list of its commands, flags, routes and exported Go names.
// Each of those must still exist. docs/architecture.md says how to add a release.
package compat
