//go:build sandbox

package site

import "embed"

// scripts/build makes this folder, and sets the tag.
//
//go:embed all:sandbox/dist
var builtSandbox embed.FS

func init() { embeddedSandbox = builtSandbox }
