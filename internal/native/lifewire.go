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
	// asked is set from when the client is sent T (its turn) until it answers with M (its move).
	asked atomic.Bool
	moves chan []life.Cell
	// broken is closed once the client has broken the protocol or left, and failure says how.
	broken  chan struct{}
	failure *botcall.Failure
}

// identify returns nil unless the first message is a valid I, which holds the client's name.
func identify(conn *net.TCPConn, timeout time.Duration) *lifeClient {
	c := &lifeClient{conn: conn, in: bufio.NewReader(conn), moves: make(chan []life.Cell, 1), broken: make(chan struct{})}
	_ = conn.SetReadDeadline(time.Now().Add(timeout)) // If it fails, so does the read.
	valid := c.readName()
	if !valid {
		return nil
	}
	if err := conn.SetReadDeadline(time.Time{}); err != nil {
		return nil
	}
	return c
}

func (c *lifeClient) readName() (valid bool) {
	name, failure := c.read(func(kind byte) bool { return kind == 'I' }, func(length int) bool { return length >= 1 && length <= maxNameBytes })
	c.name = string(name)
	return failure == nil && utf8.Valid(name)
}

// read reads one message. It fails as soon as the kind (the first byte) or the length (the second byte) is wrong.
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

// listen passes moves on until the client breaks the protocol or leaves. It then discards all input until the connection ends.
func (c *lifeClient) listen() {
	isAnswer := func(kind byte) bool {
		if kind != 'M' {
			return false
		}
		return c.asked.Swap(false)
	}
	fits := func(length int) bool { return length%bytesPerCell == 0 && length <= life.MaxCells*bytesPerCell }
	for {
		var value []byte
		value, c.failure = c.read(isAnswer, fits)
		if c.failure != nil {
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

// queue holds a message until flush. It does nothing for the training bot, which has no connection.
func (c *lifeClient) queue(kind byte, value []byte) {
	if c.conn != nil {
		c.out = append(append(c.out, kind, byte(len(value))), value...)
	}
}

// flush sends the queued messages. If the client does not read them in time, flush closes the connection, and listen then reports the failure.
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

// disconnect stops writing, but keeps reading for a moment. Closing a connection that has unread input could lose the last message (B, the scores).
func (c *lifeClient) disconnect() {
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
