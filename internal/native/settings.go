package native

import (
	"fmt"
	"slices"
	"time"
)

// ServerSetting is a setting of a native server, such as a timeout, as opposed to a setting of its game.
type ServerSetting struct {
	Name string
	// Shown is the value to show in help: the default, or the form of a value if there is no default.
	Shown string
	// set parses and stores a value. The text of its error must be able to follow "NAME must be".
	set func(text string) error
}

// durationSetting returns a setting that is stored in *value. The current *value is its default.
func durationSetting(name string, value *time.Duration, shortest time.Duration) ServerSetting {
	return ServerSetting{Name: name, Shown: formatDuration(*value), set: func(text string) error { return setDuration(value, shortest, text) }}
}

func setDuration(value *time.Duration, shortest time.Duration, text string) error {
	parsed, err := time.ParseDuration(text)
	if err != nil || parsed < shortest || parsed > 24*time.Hour {
		return fmt.Errorf("a time from %s to 24h with its unit, such as 250ms or 10s, not %.40q", shortest, text)
	}
	*value = parsed
	return nil
}

// formatDuration writes 500s, where Duration.String would write 8m20s.
func formatDuration(d time.Duration) string {
	if d < time.Second {
		return d.String()
	}
	return fmt.Sprintf("%gs", d.Seconds())
}

func sortedNames(settings []ServerSetting) (names []string) {
	for _, setting := range settings {
		names = append(names, setting.Name)
	}
	slices.Sort(names)
	return names
}
