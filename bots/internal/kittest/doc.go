// Package kittest tests the kits as separate processes, in their own languages: over signed HTTP, over standard input
// and output, and through their cloud entry points. `scripts/test bots` builds the kits in $ACB_KITS, and runs these
// tests with the build tag "kits".
package kittest
