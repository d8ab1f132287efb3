package userfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

const text = "{\"id\":\"café\",\n\"rows\":60}\n"

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = writer.Write(data)
	writer.Close()
	return out.Bytes()
}

func decodeStream(r io.Reader) ([]byte, error) {
	data, err := readAll(r)
	if err != nil {
		return nil, err
	}
	text, _, err := decodeFile(data)
	return text, err
}

func wide(order binary.ByteOrder, units any) []byte {
	out, _ := binary.Append(nil, order, units)
	return out
}

func TestDecodeGivesTheSameTextHoweverItWasSaved(t *testing.T) {
	forms := map[string][]byte{"ansi": []byte(strings.ReplaceAll(text, "é", "\xe9"))}
	for _, saved := range []string{text, "\ufeff" + text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
		forms["utf-8 "+saved] = []byte(saved)
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			forms[fmt.Sprint("utf-16 ", order, saved)] = wide(order, utf16.Encode([]rune(saved)))
			forms[fmt.Sprint("utf-32 ", order, saved)] = wide(order, []rune(saved))
		}
	}
	for name, data := range forms {
		for layers, file := range [][]byte{data, gzipped(data), gzipped(gzipped(data))} {
			if got, err := decodeStream(bytes.NewReader(file)); err != nil || string(got) != text {
				t.Errorf("%q gzipped %d times: got %q, %v", name, layers, got, err)
			}
		}
	}
}

func TestAFileInAnEastAsianCodePageIsStillJSON(t *testing.T) {
	for _, test := range []struct {
		savedAs encoding.Encoding
		name    string
	}{{japanese.ShiftJIS, "ソ連の表"}, {traditionalchinese.Big5, "許功蓋"}, {simplifiedchinese.GBK, "運誠"}} {
		file, err := test.savedAs.NewEncoder().String(`{"name":"` + test.name + `","note":"a\nb"}`)
		if err != nil || json.Valid([]byte(file)) {
			t.Fatalf("%s holds no false escape: %v", test.name, err)
		}
		data, err := decodeStream(strings.NewReader(file))
		var got struct{ Note string }
		if err = errors.Join(err, json.Unmarshal(data, &got)); err != nil || got.Note != "a\nb" {
			t.Errorf("%s: %q, %v", test.name, data, err)
		}
	}
	if got, err := decodeStream(strings.NewReader("\"caf\xe9\\n\"")); err != nil || string(got) != `"café\n"` {
		t.Errorf("a true escape after a Western letter: %q, %v", got, err)
	}
}

func TestReadNamesTheProblem(t *testing.T) {
	whole := gzipped([]byte(text))
	damaged := bytes.Clone(whole)
	damaged[len(damaged)-6]++
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "is empty"},
		{[]byte("\xff\xfe\r\x00\n\x00"), "is empty"},
		{gzipped(nil), "is empty"},
		{whole[:2], "truncated"},
		{whole[:20], "truncated"},
		{whole[:len(whole)-1], "truncated"},
		{damaged, "damaged"},
		{wide(binary.LittleEndian, []uint16{0xfeff, 0x1f, 0xef, 8}), "saved as text"},
		{[]byte("PK\x03\x04"), "zip archive"},
		{[]byte("\x89PNG\r\n\x1a\n\x00"), "not text"},
	} {
		path := filepath.Join(t.TempDir(), "map.json")
		must(t, os.WriteFile(path, c.data, 0o600))
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: got %v, want %q", c.data, err, c.want)
		}
	}
	if _, err := Read(t.TempDir()); err == nil || !strings.Contains(err.Error(), "is a folder") {
		t.Errorf("a folder: got %v", err)
	}
	if _, err := Read(filepath.Join(t.TempDir(), "gone")); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "no such file") {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestTheSizeLimitAppliesToGzippedAndPlainFiles(t *testing.T) {
	mebibyte := gzipped(bytes.Repeat([]byte("7"), 1<<20))
	if _, err := decodeStream(bytes.NewReader(bytes.Repeat(mebibyte, 10_000))); !errors.Is(err, ErrTooLarge) {
		t.Errorf("10 GiB gzipped: got %v", err)
	}
	if data, err := decodeStream(bytes.NewReader(bytes.Repeat(mebibyte, 64))); err != nil || len(data) != MaxSize {
		t.Errorf("just 64 MiB: got %d bytes, %v", len(data), err)
	}
	path := filepath.Join(t.TempDir(), "big")
	must(t, os.WriteFile(path, nil, 0o600))
	must(t, os.Truncate(path, MaxSize+1))
	if _, err := Read(path); !errors.Is(err, ErrTooLarge) {
		t.Errorf("plain: got %v", err)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWriteCompressesByNameAndLeavesNoOtherFile(t *testing.T) {
	folder := t.TempDir()
	for name, isGzipped := range map[string]bool{"a.json": false, "a.json.gz": true, "B.GZ": true} {
		path := filepath.Join(folder, name)
		must(t, CheckWritable(path))
		if _, err := os.Stat(path); err == nil {
			t.Errorf("the check made %s", name)
		}
		must(t, Write(path, []byte(text)))
		raw, _ := os.ReadFile(path)
		if got, err := Read(path); err != nil || string(got) != text || bytes.HasPrefix(raw, gzipMagic) != isGzipped {
			t.Errorf("%s holds %q: %v", name, raw, err)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) != 3 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestWriteKeepsLinksAndModes(t *testing.T) {
	file, link := filepath.Join(t.TempDir(), "file"), filepath.Join(t.TempDir(), "link")
	must(t, os.WriteFile(file, []byte("old"), 0o600))
	must(t, os.Symlink(file, link))
	must(t, CheckWritable(link))
	if got, _ := os.ReadFile(file); string(got) != "old" {
		t.Errorf("the check left %q", got)
	}
	must(t, Write(link, []byte("new")))
	got, _ := os.ReadFile(file)
	if info, _ := os.Stat(file); string(got) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the file holds %q with mode %v", got, info.Mode())
	}
}

func TestWriteToAPipeOrDevice(t *testing.T) {
	must(t, Write(os.DevNull, []byte(text)))
	reader, writer, err := os.Pipe()
	must(t, err)
	defer reader.Close()
	path := fmt.Sprint("/dev/fd/", writer.Fd())
	must(t, CheckWritable(path))
	must(t, Write(path, []byte(text)))
	writer.Close()
	if got, _ := io.ReadAll(reader); string(got) != text {
		t.Errorf("the pipe carried %q", got)
	}
}

func TestUnwritablePlaces(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "locked"), nil, 0o400))
	cases := map[string]string{
		"": "name is empty", folder: "names a folder", folder + "/new/": "names a folder",
		folder + "/no/a.json": "/no does not exist", folder + "/locked/a.json": "not a directory",
	}
	if os.Geteuid() != 0 {
		cases[folder+"/locked"] = "permission denied"
	}
	for path, want := range cases {
		for _, err := range []error{CheckWritable(path), Write(path, nil)} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q", path, err, want)
			}
		}
	}
}
