package botcall

import (
	"os/exec"
	"testing"
)

func TestACommandForWindows(t *testing.T) {
	const stub, installed = `C:\Users\Ada\AppData\Local\Microsoft\WindowsApps\python3.exe`, `C:\Python\python.exe`
	for _, c := range []struct {
		command string
		onPath  map[string]string
		want    string
	}{
		{"./bot --level a/b", nil, `.\bot --level a/b`},
		{"target/release/bot", nil, `target\release\bot`},
		{"python3 bot.py", map[string]string{"python3": stub, "python": installed, "py": installed}, "python bot.py"},
		{"python3 bot.py", map[string]string{"python3": stub, "python": stub, "py": installed}, "py bot.py"},
		{"python3 bot.py", map[string]string{"python3": stub, "python": stub}, "python3 bot.py"},
	} {
		got := forCmd(c.command, func(name string) (string, error) {
			if c.onPath[name] == "" {
				return "", exec.ErrNotFound
			}
			return c.onPath[name], nil
		})
		if got != c.want {
			t.Errorf("%q with %v is %q, want %q", c.command, c.onPath, got, c.want)
		}
	}
}
