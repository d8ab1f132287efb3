package cli

import (
	"strings"
	"testing"

	"github.com/aicodebattle/acb/internal/shared/testbot"
)

// botWithStrayLine steps north and south. In turn 3 it prints its argument, a Python expression, and then thinks for a while.
const botWithStrayLine = `
import json, sys, time
for line in sys.stdin:
    state = json.loads(line)
    if state["turn"] == 3:
        print(eval(sys.argv[1]), flush=True)
        time.sleep(0.2)
    mine = [unit for unit in state["bots"] if unit["owner"] == state["you"]["id"]]
    print(json.dumps({"moves": [{"row": u["row"], "col": u["col"], "direction": "NS"[state["turn"] % 2]} for u in mine]}), flush=True)
`

func TestAStrayLineCostsOneTurnAndIsQuoted(t *testing.T) {
	testbot.RequirePython(t)
	t.Chdir(t.TempDir())
	save(t, "bot.py", botWithStrayLine)
	for expression, quoted := range map[string]string{
		`state["you"]`:             `{'id': 0`,
		`json.dumps(state["you"])`: `{\"id\": 0`,
		`12345`:                    `12345`,
		`"thinking"`:               `thinking`,
	} {
		t.Run(expression, func(t *testing.T) {
			printed := acb(t, 0, "play --seed 1 --turns 12 --out match.json", "exec:python3 bot.py '"+expression+"'", "random")
			mentions(t, printed.stdout+printed.stderr, quoted, "standard error")
			played, _, err := readReplay("match.json", t.Output())
			if err != nil {
				t.Fatal(err)
			}
			calls := played.Calls[0]
			if len(calls.Failures) != 1 || calls.Failures[0].Turn != 3 || strings.Contains(load(t, "match.json"), "no_unit") {
				t.Errorf("failures %+v, ignored orders %+v", calls.Failures, calls.Ignored)
			}
		})
	}
}
