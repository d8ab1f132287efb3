package userfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"unicode/utf8"

	"github.com/aicodebattle/acb/layers/charset"
)

func toText(data []byte) ([]byte, error) {
	data = charset.ToUTF8(withoutFalseEscapes(data))
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return nil, errors.New("the file is empty: save or download it again")
	case data[0] == gzipMagic[0]:
		return nil, errors.New("the file was gzipped and then saved as text, which destroys it: " +
			"copy it again as it is, without an editor or PowerShell's >")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, errors.New("the file is a zip archive: take the map or replay out of it first")
	case bytes.IndexByte(data, 0) >= 0:
		return nil, errors.New("the file is not text: a map or replay is JSON, plain or gzipped")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	}
	return data, nil
}

// withoutFalseEscapes mends JSON saved in Shift-JIS, GBK or Big5, where a letter's second byte may be that of a backslash.
func withoutFalseEscapes(data []byte) []byte {
	if utf8.Valid(data) || json.Valid(data) {
		return data
	}
	mended := bytes.Clone(data)
	for i := 0; i+1 < len(mended); i++ {
		if mended[i] >= utf8.RuneSelf && mended[i+1] == '\\' {
			mended[i+1] = '?'
		}
	}
	if json.Valid(mended) {
		return mended
	}
	return data
}
