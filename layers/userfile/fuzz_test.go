package userfile

import (
	"bytes"
	"testing"
	"unicode/utf8"
)

// FuzzUserFile checks that whatever is accepted is plain text, and the same whether or not it came gzipped.
func FuzzUserFile(f *testing.F) {
	f.Add([]byte(text))
	f.Add([]byte("\xff\xfe{\x00\r\x00\n\x00}\x00"))
	f.Add(gzipped([]byte("\ufeff{\r\n}")))
	f.Fuzz(func(t *testing.T, file []byte) {
		got, err := decodeStream(bytes.NewReader(file))
		if err == nil && (!utf8.Valid(got) || len(got) == 0 || bytes.Contains(got, []byte{0}) || bytes.HasPrefix(got, []byte("\ufeff"))) {
			t.Fatalf("%q gives %q", file, got)
		}
		if bytes.HasPrefix(file, gzipMagic) {
			return
		}
		if decompressed, gzipErr := decodeStream(bytes.NewReader(gzipped(file))); !bytes.Equal(decompressed, got) || (err == nil) != (gzipErr == nil) {
			t.Fatalf("%q gives %q and %v, but gzipped %q and %v", file, got, err, decompressed, gzipErr)
		}
	})
}
