package userfile

import (
	"bytes"
	"testing"
	"unicode/utf8"
)

// FuzzUserFile holds whatever is accepted to be plain text, and the same whether or not it came gzipped.
func FuzzUserFile(f *testing.F) {
	f.Add([]byte(text))
	f.Add([]byte("\xff\xfe{\x00\r\x00\n\x00}\x00"))
	f.Add(packed([]byte("\ufeff{\r\n}")))
	f.Fuzz(func(t *testing.T, file []byte) {
		got, err := decodeFile(bytes.NewReader(file))
		if err == nil && (!utf8.Valid(got) || len(got) == 0 || bytes.Contains(got, []byte{0}) || bytes.HasPrefix(got, []byte("\ufeff"))) {
			t.Fatalf("%q gives %q", file, got)
		}
		if bytes.HasPrefix(file, gzipMagic) {
			return
		}
		if unpacked, packedErr := decodeFile(bytes.NewReader(packed(file))); !bytes.Equal(unpacked, got) || (err == nil) != (packedErr == nil) {
			t.Fatalf("%q gives %q and %v, but gzipped %q and %v", file, got, err, unpacked, packedErr)
		}
	})
}
