package userfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"unicode/utf8"

	"github.com/aicodebattle/acb/layers/charset"
)

func toText(data []byte) (text []byte, warning string, err error) {
	data, warning = charset.Decode(withoutFalseEscapes(data))
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return nil, "", errors.New("the file is empty: save or download it again")
	case data[0] == gzipMagic[0]:
		return nil, "", errors.New("the file was gzipped and then saved as text, which destroys it: " +
			"copy it again as it is, without an editor or PowerShell's >")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, "", errors.New("the file is a zip archive: take the map or replay out of it first")
	case bytes.IndexByte(data, 0) >= 0:
		return nil, "", errors.New("the file is not text: a map or replay is JSON, plain or gzipped")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	}
	return data, warning, nil
}

// withoutFalseEscapes fixes JSON saved in Shift-JIS, GBK or Big5, where the second byte of a letter may equal a backslash.
func withoutFalseEscapes(data []byte) []byte {
	if utf8.Valid(data) || json.Valid(data) {
		return data
	}
	fixed := bytes.Clone(data)
	for i := 0; i+1 < len(fixed); i++ {
		if fixed[i] >= utf8.RuneSelf && fixed[i+1] == '\\' {
			fixed[i+1] = '?'
		}
	}
	if json.Valid(fixed) {
		return fixed
	}
	return data
}
