// Package charset reads text in the encodings that editors and PowerShell choose unasked.
package charset

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// ToUTF8 takes UTF-8, UTF-16, UTF-32 or Windows-1252 that begins with ASCII, and drops any byte-order mark.
func ToUTF8(data []byte) []byte {
	saved := encodingOf(data)
	if saved == nil && !utf8.Valid(data) {
		// What Windows calls ANSI. Only names hold anything but ASCII, so a wrong guess costs a letter of a label.
		saved = charmap.Windows1252
	}
	if saved != nil {
		data, _ = saved.NewDecoder().Bytes(data) // These replace what they cannot read, and never fail.
	}
	return bytes.TrimLeft(data, byteOrderMark)
}

// encodingOf returns nil if nothing marks one. JSON starts with ASCII, so even without a
// byte-order mark, the zeros among the first bytes give a wide encoding away.
func encodingOf(data []byte) encoding.Encoding {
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
	case bytes.HasPrefix(data, []byte(byteOrderMark)):
		return unicode.UTF8
	}
	return nil
}
