package native

import (
	"bufio"
	"encoding/binary"
	"io"
	"net"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/aicodebattle/acb/engine/life"
	"github.com/aicodebattle/acb/layers/botcall"
)

const bytesPerCell = 4

// lifeClient is a bot on a TCP connection.
type lifeClient struct {
	name string
	conn *net.TCPConn
	in   *bufio.Reader
	out  []byte
	// asked is set from a T until its M.
	asked atomic.Bool
	moves chan []life.Cell
	// broken is closed once the client has broken the protocol or left, and fault says how.
	broken chan struct{}
	fault  *botcall.Failure
}

// identify returns nil unless the first message is a good I.
func identify(conn *net.TCPConn, timeout time.Duration) *lifeClient {
	c := &lifeClient{conn: conn, in: bufio.NewReader(conn), moves: make(chan []life.Cell, 1), broken: make(chan struct{})}
	_ = conn.SetReadDeadline(time.Now().Add(timeout)) // If it fails, so does the read.
	if !c.readName() || conn.SetReadDeadline(time.Time{}) != nil {
		return nil
	}
	return c
}

func (c *lifeClient) readName() (good bool) {
	name, fault := c.read(func(kind byte) bool { return kind == 'I' }, func(length int) bool { return length >= 1 && length <= longestName })
	c.name = string(name)
	return fault == nil && utf8.Valid(name)
}

// read refuses a message as soon as its first or second byte shows it to be wrong.
func (c *lifeClient) read(expected func(kind byte) bool, fits func(length int) bool) ([]byte, *botcall.Failure) {
	kind, err := c.in.ReadByte()
	if err == nil && !expected(kind) {
		return nil, &botcall.Failure{Kind: botcall.Schema, Detail: "it sent something other than one M for each T"}
	}
	var length byte
	if err == nil {
		length, err = c.in.ReadByte()
	}
	if err == nil && !fits(int(length)) {
		return nil, &botcall.Failure{Kind: botcall.Schema, Detail: "a move's length must be a multiple of 4, up to 120"}
	}
	value := make([]byte, length)
	if err == nil {
		_, err = io.ReadFull(c.in, value)
	}
	if err != nil {
		return nil, &botcall.Failure{Kind: botcall.Unreachable, Detail: "the connection has ended"}
	}
	return value, nil
}

// listen passes moves on until the client is at fault, and then drops its bytes until the connection ends.
func (c *lifeClient) listen() {
	isAnswer := func(kind byte) bool { return kind == 'M' && c.asked.Swap(false) }
	fits := func(length int) bool { return length%bytesPerCell == 0 && length <= life.MaxCells*bytesPerCell }
	for {
		var value []byte
		value, c.fault = c.read(isAnswer, fits)
		if c.fault != nil {
			close(c.broken)
			_, _ = io.Copy(io.Discard, c.in)
			return
		}
		cells := make([]life.Cell, len(value)/bytesPerCell)
		for i := range cells {
			cell := value[i*bytesPerCell:]
			cells[i] = life.Cell{int(binary.BigEndian.Uint16(cell)), int(binary.BigEndian.Uint16(cell[2:]))}
		}
		c.moves <- cells
	}
}

// queue holds a message until flush. The training bot, which has no connection, is told nothing.
func (c *lifeClient) queue(kind byte, value []byte) {
	if c.conn != nil {
		c.out = append(append(c.out, kind, byte(len(value))), value...)
	}
}

// flush ends the connection of a client that reads nothing, which listen then notices.
func (c *lifeClient) flush(timeout time.Duration) {
	if len(c.out) == 0 {
		return
	}
	_ = c.conn.SetWriteDeadline(time.Now().Add(timeout)) // If it fails, so does the write.
	if _, err := c.conn.Write(c.out); err != nil {
		c.conn.Close()
	}
	c.out = c.out[:0]
}

// hangUp leaves the connection open for reading for a moment: a close with unread bytes could lose the B.
func (c *lifeClient) hangUp() {
	const linger = 2 * time.Second
	if c.conn != nil {
		_ = c.conn.CloseWrite() // It may be closed already.
		_ = c.conn.SetReadDeadline(time.Now().Add(linger))
	}
}

func encodeCells(cells []life.Cell) (value []byte) {
	for _, cell := range cells {
		value = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(value, uint16(cell[0])), uint16(cell[1]))
	}
	return value
}
