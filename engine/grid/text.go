package grid

import (
	"fmt"
	"slices"
	"strconv"
)

// piece is a short text that is ready to be written. Copying all of its array is quicker than copying just the text.
type piece struct {
	text   [pieceSize]byte
	length uint8
}

const pieceSize = 16

// numbered has a piece for each row, column or seat.
type numbered [1 << colBits]piece

func newNumbered(format string) *numbered {
	var pieces numbered
	for n := range pieces {
		pieces[n].length = uint8(copy(pieces[n].text[:], fmt.Sprintf(format, n)))
	}
	return &pieces
}

// reserve grows dst for this number of pieces. Call it before put, which does not grow dst.
func reserve(dst []byte, pieces int) []byte { return slices.Grow(dst, pieces*pieceSize) }

func (pieces *numbered) put(dst []byte, n int) []byte {
	p, end := &pieces[n&(len(pieces)-1)], len(dst)
	*(*[pieceSize]byte)(dst[end : end+pieceSize]) = p.text
	return dst[:end+int(p.length)]
}

func appendInt(dst []byte, n int) []byte { return strconv.AppendInt(dst, int64(n), 10) }

func closeList(dst []byte) []byte { return closeWith(dst, ']') }

// closeWith ends a list or object whose items each ended in a comma.
func closeWith(dst []byte, bracket byte) []byte {
	if dst[len(dst)-1] == ',' {
		dst = dst[:len(dst)-1]
	}
	return append(dst, bracket)
}

// cursor reads JSON that is laid out exactly as expected, which is many times quicker than reading any JSON. Once the
// text has differed, failed is set and the values that its methods return are meaningless.
type cursor struct {
	text   []byte
	at     int
	failed bool
}

func (c *cursor) skip(literal string) bool {
	end := c.at + len(literal)
	if end > len(c.text) || string(c.text[c.at:end]) != literal {
		return false
	}
	c.at = end
	return true
}

func (c *cursor) expect(literal string) {
	if !c.skip(literal) {
		c.failed = true
	}
}

// number reads up to three digits. A leading zero ends it.
func (c *cursor) number() (n int) {
	at := c.at
	for ; at < len(c.text) && n < 100 && c.text[at]-'0' <= 9; at++ {
		n = 10*n + int(c.text[at]-'0')
		if n == 0 {
			at++
			break
		}
	}
	c.failed = c.failed || at == c.at
	c.at = at
	return n
}

func (c *cursor) direction() direction {
	if c.at < len(c.text) {
		if d := directionByLetter[c.text[c.at]]; d != stay {
			c.at++
			return d
		}
	}
	c.failed = true
	return stay
}
