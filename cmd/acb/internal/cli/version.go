package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/site"
)

// version comes from the build information that Go stores in the binary, so it is correct however acb was built.
type version struct {
	// Version is a tag, or a pseudo-version that names the commit. It is "devel" if Go did not look at git.
	Version string `json:"version"`
	// Commit and Modified are null if Version is "devel".
	Commit   *string `json:"commit"`
	Modified *bool   `json:"modified"`
	Go       string  `json:"go"`
	Platform string  `json:"platform"`
	Sandbox  bool    `json:"sandbox"`
}

func versionOf(build *debug.BuildInfo) version {
	v := version{Version: "devel", Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Sandbox: site.HasSandbox()}
	// Without a version, any recorded commit belongs to another repository that contains the source folder.
	if build == nil || !strings.HasPrefix(build.Main.Version, "v") {
		return v
	}
	v.Version = build.Main.Version
	for _, setting := range build.Settings {
		switch setting.Key {
		case "vcs.revision":
			v.Commit = &setting.Value
		case "vcs.modified":
			v.Modified = new(setting.Value == "true")
		}
	}
	return v
}

func (v version) String() string {
	commit, sandbox := "commit unknown", "without"
	if v.Commit != nil {
		commit = fmt.Sprintf("commit %.12s", *v.Commit)
	}
	if v.Modified != nil && *v.Modified {
		commit += " with changes"
	}
	if v.Sandbox {
		sandbox = "with"
	}
	return fmt.Sprintf("acb %s (%s, %s, %s, %s the sandbox)", v.Version, commit, v.Go, v.Platform, sandbox)
}

func printVersion(cmd *cobra.Command, asJSON bool) error {
	build, _ := debug.ReadBuildInfo()
	if asJSON {
		return printJSON(cmd, versionOf(build))
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), versionOf(build))
	return err
}

func versionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Show the version of acb",
		Example: "  acb version --json",
		Args:    exactly(0, "only flags"),
		RunE:    func(cmd *cobra.Command, _ []string) error { return printVersion(cmd, asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print it as JSON")
	return cmd
}

// addVersionFlag replaces cobra's --version, which cannot print JSON and would reserve -v.
func addVersionFlag(root *cobra.Command) {
	wanted := root.Flags().Bool("version", false, "show the version of acb")
	asJSON := root.Flags().Bool("json", false, "with --version, print it as JSON")
	runGroup := root.RunE
	root.RunE = func(cmd *cobra.Command, args []string) error {
		if *wanted && len(args) == 0 {
			return printVersion(cmd, *asJSON)
		}
		return runGroup(cmd, args)
	}
}
