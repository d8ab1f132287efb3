package chase

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"slices"
	"testing"

	"github.com/aicodebattle/acb/engine/chase/maze"
)

// FuzzChasePicture checks that an accepted picture has the same rows after it is saved again in another colour model.
func FuzzChasePicture(f *testing.F) {
	save := func(picture image.Image) []byte {
		var file bytes.Buffer
		_ = (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&file, picture) // A buffer takes every write.
		return file.Bytes()
	}
	paletted := image.NewPaletted(image.Rect(0, 0, 3, 2), color.Palette{color.Black, color.White, color.RGBA{0, 0, 255, 255}, color.RGBA{255, 125, 0, 255}})
	copy(paletted.Pix, []byte{0, 1, 2, 3, 1, 0})
	f.Add(save(paletted))
	f.Add(save(image.NewGray16(image.Rect(0, 0, 2, 2))))
	f.Add(save(image.NewGray(image.Rect(0, 0, 129, 1))))
	f.Fuzz(func(t *testing.T, file []byte) {
		file = withChecksums(file)
		rows, err := readPicture(file)
		if err != nil {
			return
		}
		picture, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		plain := image.NewNRGBA(picture.Bounds())
		draw.Draw(plain, plain.Rect, picture, image.Point{}, draw.Src)
		if again, err := readPicture(save(plain)); err != nil || !slices.Equal(again, rows) || len(rows) > maze.MaxSide {
			t.Fatalf("%q is %q once saved again: %v", rows, again, err)
		}
	})
}

// withChecksums fixes the checksum of each PNG chunk. Otherwise the decoder would reject every changed file
// immediately.
func withChecksums(file []byte) []byte {
	file = bytes.Clone(file)
	for rest := file[min(8, len(file)):]; len(rest) >= 12; {
		end := 8 + int(binary.BigEndian.Uint32(rest))
		if end+4 > len(rest) {
			break
		}
		binary.BigEndian.PutUint32(rest[end:], crc32.ChecksumIEEE(rest[4:end]))
		rest = rest[end+4:]
	}
	return file
}
