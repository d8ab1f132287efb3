package userfile

import (
	"bytes"
	"errors"

	"github.com/aicodebattle/acb/layers/charset"
)

func toText(data []byte) ([]byte, error) {
	data = charset.ToUTF8(data)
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
