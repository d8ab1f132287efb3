package cli

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/internal/shared/testbot"
)

const projectRoot = "../../../.."

func TestTheProtocolPagesBotPassesTheCheck(t *testing.T) {
	testbot.RequirePython(t)
	t.Parallel()
	_, rest, _ := strings.Cut(load(t, projectRoot+"/docs/authors/protocol.md"), "```python\n")
	source, _, _ := strings.Cut(rest, "```")
	addr := freeAddress(t)
	_, port, _ := net.SplitHostPort(addr)
	bot := exec.CommandContext(t.Context(), "python3", "-c", source)
	bot.Env = append(os.Environ(), "ACB_SECRET=abcd", "PORT="+port)
	if err := bot.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = bot.Wait() })
	eventually(t, "the bot listens", func() bool {
		conn, err := net.Dial("tcp", addr)
		return err == nil && conn.Close() == nil
	})
	acb(t, 0, "check --secret abcd http://"+addr)
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(projectRoot + "/docs/*.md")
	inFolders, _ := filepath.Glob(projectRoot + "/docs/*/*.md")
	pages = append(pages, inFolders...)
	link, notInAnchor := regexp.MustCompile(`\]\(([\w./-]+)(?:#([\w-]+))?\)`), regexp.MustCompile(`[^\w\n -]`)
	for _, page := range append(pages, projectRoot+"/README.md") {
		for _, found := range link.FindAllStringSubmatch(load(t, page), -1) {
			target, err := os.ReadFile(filepath.Join(filepath.Dir(page), found[1]))
			headings := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(target)), ""), " ", "-")
			if err != nil || found[2] != "" && !strings.Contains(headings, "\n-"+found[2]+"\n") {
				t.Errorf("%s: %s", filepath.Base(page), found[0])
			}
		}
	}
}
