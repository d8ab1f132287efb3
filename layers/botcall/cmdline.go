package botcall

import "strings"

// forCmd adapts the commands in the kits and the docs to the Windows cmd shell. That shell reads the
// slash in ./bot as an option, and python3 there is usually a stub that opens the Microsoft Store.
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
