package charset

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeKeepsValidTextAndWarnsOfAGuess(t *testing.T) {
	for name, test := range map[string]struct{ data, text, warning string }{
		"UTF-8":                        {`"Mînâ"`, `"Mînâ"`, ""},
		"UTF-16":                       {"\xff\xfe\"\x00\xee\x00", `"î`, ""},
		"a real replacement character": {"\"\ufffd\"", "\"\ufffd\"", ""},
		"one stray byte": {
			"[\"Mînâ\",\n\"caf\xe9\"]", "[\"Mînâ\",\n\"café\"]",
			"1 byte is not valid UTF-8, and was read as Windows-1252 (0xE9, at byte 5 of line 2)",
		},
		"a stray byte after a byte-order mark": {
			"\ufeff\"亀\x92\"", `"亀’"`,
			"1 byte is not valid UTF-8, and was read as Windows-1252 (0x92, at byte 8 of line 1)",
		},
		"Windows-1252": {
			"\"M\xeen\xe2\"", `"Mînâ"`,
			"2 bytes are not valid UTF-8, and were read as Windows-1252 (the first is 0xEE, at byte 3 of line 1)",
		},
	} {
		t.Run(name, func(t *testing.T) {
			text, warning := Decode([]byte(test.data))
			if string(text) != test.text || warning != test.warning {
				t.Errorf("got %q and %q, want %q and %q", text, warning, test.text, test.warning)
			}
		})
	}
}

// hasUTF8Sequence reports whether some bytes beyond ASCII are valid UTF-8.
func hasUTF8Sequence(data string) bool {
	return strings.ContainsFunc(strings.ToValidUTF8(data, ""), func(r rune) bool { return r >= utf8.RuneSelf })
}

// FuzzCharset saves a text in every encoding, and must get it back. Any bytes at all must give valid UTF-8.
func FuzzCharset(f *testing.F) {
	for _, seed := range []string{`"id":"café"}`, "\"名\":\"😀\"}\r\n", "\xff\xfe{", "\x00\x00\xfe\xff\xff", "\ufeff\"caf\xe9\""} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got := ToUTF8([]byte(text)); !utf8.Valid(got) || len(got) > 3*len(text) {
			t.Fatalf("%q gives %q", text, got)
		}
		text = "{ " + text
		if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
			return
		}
		if got, warning := Decode([]byte(text + "\xe9")); string(got) != text+"é" || warning == "" {
			t.Fatalf("%q and a stray byte read back as %q, with the warning %q", text, got, warning)
		}
		for _, savedAs := range []encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		} {
			saved, err := savedAs.NewEncoder().String(text)
			if err != nil || savedAs == charmap.Windows1252 && hasUTF8Sequence(saved) {
				continue // The encoding cannot store this text, or a part of the result is also valid UTF-8.
			}
			if got := string(ToUTF8([]byte(saved))); got != text {
				t.Fatalf("%q in %v reads back as %q", text, savedAs, got)
			}
		}
	})
}
