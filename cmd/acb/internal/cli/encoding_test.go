package cli

import (
	"strings"
	"testing"
)

// saveWithStrayByte writes a UTF-8 replay and map, each with one byte of Windows-1252, and a copy of each without it.
func saveWithStrayByte(t *testing.T) {
	t.Chdir(t.TempDir())
	acb(t, 0, "play hunter random --seed 1 --turns 5 --out clean.json")
	names := strings.NewReplacer(`"hunter"`, `"Mînâ"`, `"random"`, "\"Mînâ's caf\xe9\"")
	save(t, "stray.json", names.Replace(load(t, "clean.json")))
	cleanMap := acb(t, 0, "map new --seed 1").stdout
	save(t, "clean-map.json", cleanMap)
	save(t, "stray-map.json", strings.Replace(cleanMap, `"id":"`, "\"id\":\"Mînâ-\xe9-", 1))
}

func TestAGuessedEncodingGivesOneWarning(t *testing.T) {
	saveWithStrayByte(t)
	for _, line := range []string{
		"replay verify stray.json", "replay request stray.json --turn 0 --seat 0",
		"map check stray-map.json", "play random random --turns 1 --map stray-map.json",
	} {
		t.Run(line, func(t *testing.T) {
			warnings := acb(t, 0, line).stderr
			mentions(t, warnings, "warning: stray", "0xE9", "Windows-1252", "save the file again as UTF-8")
			if count := strings.Count(warnings, "warning"); count != 1 {
				t.Errorf("%d warnings:\n%s", count, warnings)
			}
			if warnings := acb(t, 0, strings.ReplaceAll(line, "stray", "clean")).stderr; strings.Contains(warnings, "warning") {
				t.Errorf("a valid file gives a warning:\n%s", warnings)
			}
		})
	}
}

func TestAStrayByteLeavesValidNamesAsTheyAre(t *testing.T) {
	saveWithStrayByte(t)
	mentions(t, acb(t, 0, "replay verify stray.json").stdout, "Mînâ")
	mentions(t, acb(t, 0, "map check stray-map.json").stdout, "Mînâ-é-")
}
