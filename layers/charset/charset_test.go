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

// FuzzCharset saves a text in every encoding, and must get it back. Any bytes at all must give valid UTF-8.
func FuzzCharset(f *testing.F) {
	for _, seed := range []string{`"id":"café"}`, "\"名\":\"😀\"}\r\n", "\xff\xfe{", "\x00\x00\xfe\xff\xff", "\ufeff\"caf\xe9\""} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got := ToUTF8([]byte(text)); !utf8.Valid(got) || len(got) > 3*len(text) {
			t.Fatalf("%q gives %q", text, got)
		}
		if text = "{ " + text; !utf8.ValidString(text) || strings.Contains(text, "\x00") {
			return
		}
		for _, savedAs := range []encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		} {
			saved, err := savedAs.NewEncoder().String(text)
			if err != nil || savedAs == charmap.Windows1252 && utf8.ValidString(saved) {
				continue // It cannot hold this text, or nothing tells it from UTF-8.
			}
			if got := string(ToUTF8([]byte(saved))); got != text {
				t.Fatalf("%q in %v reads back as %q", text, savedAs, got)
			}
		}
	})
}
