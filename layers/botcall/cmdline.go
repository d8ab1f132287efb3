package botcall

import "strings"

// forCmd lets the commands of the kits and the docs work in Windows' cmd, which takes the slash
// in ./bot for an option, and where python3 is mostly a stub that opens the Store.
func forCmd(command string, lookPath func(string) (string, error)) string {
	program, _, _ := strings.Cut(command, " ")
	arguments := command[len(program):]
	if program == "python3" {
		for _, name := range []string{"python3", "python", "py"} {
			if path, err := lookPath(name); err == nil && !strings.Contains(path, `\Microsoft\WindowsApps\`) {
				return name + arguments
			}
		}
	}
	return strings.ReplaceAll(program, "/", `\`) + arguments
}
