// Package settings reads the KEY=VALUE pairs of engine.Options.Settings. A game lists one Setting for each key that
// it knows, which parses the value and checks its range. Apply then sets them all. Its errors are of type
// engine.OptionError, and say which values are allowed.
package settings

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aicodebattle/acb/engine"
)

// Setting is one key of a game.
type Setting struct {
	Name string
	Set  func(text string) error
}

// Errorf makes an engine.OptionError.
func Errorf(format string, args ...any) error {
	return engine.OptionError(fmt.Sprintf(format, args...))
}

// Whole is a setting that is a whole number in a range.
func Whole(name string, value *int, least, most int) Setting {
	return Setting{name, func(text string) (err error) {
		*value, err = strconv.Atoi(text)
		if err != nil || *value < least || *value > most {
			return Errorf("%s must be a whole number from %d to %d, not %.40q", name, least, most, text)
		}
		return nil
	}}
}

// Switch is a setting that is true or false.
func Switch(name string, value *bool) Setting {
	return Setting{name, func(text string) (err error) {
		*value, err = strconv.ParseBool(text)
		if err != nil {
			return Errorf("%s must be true or false, not %.40q", name, text)
		}
		return nil
	}}
}

// Apply checks the number of seats, and sets what the user gave.
// The first known setting is the game's length, which is set to length unless that is 0.
func Apply(info engine.Info, options engine.Options, length int, known ...Setting) error {
	if options.Seats < info.MinSeats || options.Seats > info.MaxSeats {
		takes := fmt.Sprintf("%d to %d bots", info.MinSeats, info.MaxSeats)
		if info.Solo() {
			takes = "1 bot"
		} else if info.MinSeats == info.MaxSeats {
			takes = fmt.Sprintf("%d bots", info.MinSeats)
		}
		return Errorf("%s takes %s, not %d", info.Name, takes, options.Seats)
	}
	if length != 0 {
		if given, twice := options.Settings[known[0].Name]; twice && given != strconv.Itoa(length) {
			return Errorf("the length is given both as %s=%s and as %d turns: keep one", known[0].Name, given, options.MaxTurns)
		}
		if err := known[0].Set(strconv.Itoa(length)); err != nil {
			return err
		}
	}
	names := make([]string, len(known))
	for i, setting := range known {
		names[i] = setting.Name
	}
	for _, name := range slices.Sorted(maps.Keys(options.Settings)) {
		i := slices.Index(names, name)
		if i < 0 {
			return Errorf("%s has no setting %.40q; it has %s", info.Name, name, strings.Join(names, ", "))
		}
		if err := known[i].Set(options.Settings[name]); err != nil {
			return err
		}
	}
	return nil
}
