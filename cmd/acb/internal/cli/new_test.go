package cli

import (
	"os"
	"testing"

	"github.com/aicodebattle/acb/internal/shared/testbot"
)

func TestANewKitPlaysWithThePrintedCommand(t *testing.T) {
	testbot.RequirePython(t)
	t.Chdir(t.TempDir())
	mentions(t, acb(t, 0, "new Python", "bots/my bot").stdout, "cd 'bots/my bot'", `acb play "exec:python3 bot.py" gatherer`, "strategy.py")
	t.Chdir("bots/my bot")
	got := acb(t, 0, "play --turns 60 --timeout 60s --json", "exec:python3 bot.py", "random")
	mentions(t, got.stdout, `"winner":0`)
}

func TestNewReplacesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "strategy.php", "mine")
	mentions(t, acb(t, 1, "new php .").stderr, "strategy.php exists already")
	mentions(t, acb(t, 1, "new php strategy.php").stderr, "strategy.php")
	mentions(t, acb(t, 2, "new cobol kit").stderr, "python, go, rust, php, typescript, java")
	mentions(t, acb(t, 2, "new rust kit --from hunter").stderr, "starter, rusher")
	if entries, _ := os.ReadDir("."); len(entries) != 1 || load(t, "strategy.php") != "mine" {
		t.Errorf("the folder now holds %v", entries)
	}
	acb(t, 0, "new go . --from hunter")
	mentions(t, load(t, "strategy/strategy.go"), "is the house bot hunter")
}
