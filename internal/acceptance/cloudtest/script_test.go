//go:build cloud

package cloudtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// recorder stands in for npx and acb. As go, it "builds" acb by copying itself.
const recorder = `#!/bin/sh
name=$(basename "$0")
case $name in
  go) exec cp "$0" "$3" ;;
  npm) exec mkdir -p node_modules ;;
esac
echo "$name $*" >>"$CALLS"
case "$*" in
  "$FAIL") exit 1 ;;
  "cloud setup --json"*) echo "{\"cdk_bootstrapped\":$BOOTSTRAPPED}" ;;
esac
`

func TestTheScriptsKeepTheirOrder(t *testing.T) {
	const worker = "npx wrangler d1 migrations apply acb --remote; npx wrangler deploy"
	const stack = "npx cdk deploy --require-approval never; acb cloud link; acb cloud status"
	for _, c := range []struct{ command, bootstrapped, fail, want string }{
		{"deploy --domain a.example.com", "false", "", "build --assets; acb cloud setup --json --domain a.example.com; " + worker + "; acb cloud link; npx cdk bootstrap; " + stack},
		{"deploy", "true", "", "build --assets; acb cloud setup --json; " + worker + "; acb cloud link; " + stack},
		{"deploy", "true", "wrangler deploy", "build --assets; acb cloud setup --json; " + worker},
		{"deploy --dry-run", "", "", "acb cloud setup --dry-run"},
		{"teardown", "", "", "acb cloud teardown --dry-run; npx cdk destroy --force; acb cloud teardown"},
		{"teardown --typo", "", "cloud teardown --dry-run --typo", "acb cloud teardown --dry-run --typo"},
		{"teardown --dry-run", "", "", "acb cloud teardown --dry-run --dry-run"},
	} {
		dir := filepath.Join(t.TempDir(), "a clone")
		must(t, os.CopyFS(filepath.Join(dir, "scripts"), os.DirFS(filepath.Join(root, "scripts"))))
		must(t, os.Mkdir(filepath.Join(dir, "cdk"), 0o700))
		for _, name := range []string{"go", "npm", "npx", "scripts/build", "package-lock.json"} {
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(recorder), 0o700))
		}
		args, calls := strings.Fields(c.command), filepath.Join(dir, "calls")
		cmd := exec.Command(filepath.Join(dir, "scripts", args[0]), args[1:]...)
		cmd.Env = []string{"PATH=" + dir + ":" + os.Getenv("PATH"), "HOME=" + dir, "CALLS=" + calls, "FAIL=" + c.fail, "BOOTSTRAPPED=" + c.bootstrapped}
		said, err := cmd.CombinedOutput()
		equal(t, c.command+" failing: "+string(said), err != nil, c.fail != "")
		made, _ := os.ReadFile(calls)
		equal(t, "what "+c.command+" ran", strings.ReplaceAll(strings.TrimSpace(string(made)), "\n", "; "), c.want)
	}
}
