// Package compat holds this acb to every release in testdata: what each stored must open whole,
// and what each offered must still be there. docs/architecture.md says how to add a release.
package compat
