package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
)

// Parse reads a replay from uncompressed JSON. It does not check the turns: Verify does.
func Parse(data []byte) (*Replay, error) {
	var r struct {
		Replay
		Date string `json:"date"`
	}
	err := json.Unmarshal(bytes.TrimRight(wholeNumbers(data), " \t\r\n"), &r)
	var syntax *json.SyntaxError
	var typeErr *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax) && strings.Contains(syntax.Error(), "unexpected end"):
		return nil, errors.New("the replay is cut off: copy or download it again")
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return nil, fmt.Errorf("not a replay: the JSON is broken on line %d, at byte %d: %w", line, syntax.Offset, err)
	case r.Version > Version:
		return nil, fmt.Errorf("the replay has version %d, and this acb reads up to %d: get a newer acb", r.Version, Version)
	case errors.As(err, &typeErr) && typeErr.Field != "":
		return nil, fmt.Errorf("not a replay: %w", describeTypeError(typeErr))
	case err != nil && typeErr == nil:
		return nil, fmt.Errorf("not a replay: %w", err)
	case r.Version < 1 || r.Game == "" || r.Turns == nil || r.Config == nil:
		return nil, errors.New(`not a replay, which has "version", "game", "config" and "turns": make one with acb play --out FILE`)
	}
	r.Header.Date, err = parseDate(r.Date)
	return &r.Replay, err
}

func describeTypeError(typeErr *json.UnmarshalTypeError) error {
	key := strings.NewReplacer("Replay.", "", "Header.", "", "Story.", "").Replace(typeErr.Field)
	return fmt.Errorf("%q cannot be a JSON %s", key, typeErr.Value)
}

// wholeNumbers rewrites 1.0, which some programs write, as 1. It pads with spaces, so that the
// offset in an error stays correct.
func wholeNumbers(data []byte) []byte {
	var fixed []byte // Most files need no copy.
	inString := false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '"':
			inString = !inString
		case c == '\\' && inString:
			i++
		case c == '.' && !inString && i > 0 && data[i-1] >= '0' && data[i-1] <= '9':
			rest := bytes.TrimLeft(data[i+1:], "0")
			if end := len(data) - len(rest); end > i+1 && len(rest) > 0 && strings.IndexByte(",]} \t\r\n", rest[0]) >= 0 {
				if fixed == nil {
					fixed = bytes.Clone(data)
				}
				copy(fixed[i:end], bytes.Repeat([]byte(" "), end-i))
			}
		}
	}
	if fixed == nil {
		return data
	}
	return fixed
}

// parseDate also accepts the formats that other programs use when they rewrite a date.
func parseDate(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05"} {
		if date, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return date.UTC(), nil
		}
	}
	return time.Time{}, fmt.Errorf(`the replay's "date" is %.40q: write it like 2027-01-15T08:00:00Z`, text)
}
