// Package charset converts text to UTF-8 from the encodings that editors and PowerShell choose by default.
//
// The text must begin with an ASCII character, as JSON does. A byte-order mark, or the zeros in the first bytes,
// identifies UTF-16 and UTF-32. Any other text is read as UTF-8. A byte that is not valid in UTF-8 is read as
// Windows-1252. That is a guess, so the caller gets a warning to show.
package charset

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// ToUTF8 is Decode without the warning.
func ToUTF8(data []byte) []byte {
	text, _ := Decode(data)
	return text
}

// Decode returns data as UTF-8 without a byte-order mark. If it had to guess, it also returns a warning:
// one line of ASCII that says where.
func Decode(data []byte) (text []byte, warning string) {
	text = data
	if wide := wideEncodingOf(data); wide != nil {
		text, _ = wide.NewDecoder().Bytes(data) // These decoders replace what they cannot read, and never fail.
	} else if !utf8.Valid(data) {
		text, warning = replaceInvalidBytes(data)
	}
	return bytes.TrimLeft(text, byteOrderMark), warning
}

// replaceInvalidBytes keeps each valid UTF-8 sequence, so that one stray byte does not damage every other name.
func replaceInvalidBytes(data []byte) (text []byte, warning string) {
	text = make([]byte, 0, len(data)+len(data)/16)
	first, count := 0, 0
	for at := 0; at < len(data); {
		character, size := utf8.DecodeRune(data[at:])
		if character == utf8.RuneError && size == 1 {
			if count == 0 {
				first = at
			}
			count++
			character = charmap.Windows1252.DecodeByte(data[at])
		}
		text = utf8.AppendRune(text, character)
		at += size
	}
	line := 1 + bytes.Count(data[:first], []byte("\n"))
	column := first - bytes.LastIndexByte(data[:first], '\n')
	place := fmt.Sprintf("0x%02X, at byte %d of line %d", data[first], column, line)
	if count == 1 {
		return text, fmt.Sprintf("1 byte is not valid UTF-8, and was read as Windows-1252 (%s)", place)
	}
	return text, fmt.Sprintf("%d bytes are not valid UTF-8, and were read as Windows-1252 (the first is %s)", count, place)
}

// wideEncodingOf returns UTF-16 or UTF-32, or nil if the text is in neither.
func wideEncodingOf(data []byte) encoding.Encoding {
	head := string(data[:min(4, len(data))])
	switch {
	case len(head) < 2:
		return nil
	case head == "\xff\xfe\x00\x00" || head[1:] == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[:2] == "\x00\x00":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[:2] == "\xff\xfe" || head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[:2] == "\xfe\xff" || head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
