package native

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"testing"
	"time"
)

// tcpBot reads and writes messages as hex text, so that it shares no type with the server.
type tcpBot struct {
	*testing.T
	conn net.Conn
	name string
}

const block = "4d10 00000000 00000001 00010000 00010001"

func (s server) dial() tcpBot {
	conn, err := net.Dial("tcp", s.addr)
	must(s.T, err)
	s.Cleanup(func() { conn.Close() })
	must(s.T, conn.SetDeadline(time.Now().Add(testTimeout)))
	return tcpBot{T: s.T, conn: conn}
}

func (s server) join(name string) tcpBot {
	bot := s.dial()
	bot.name = name
	bot.send(fmt.Sprintf("49%02x%x", len(name), name))
	return bot
}

// send writes a byte at a time.
func (b tcpBot) send(text string) {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	must(b.T, err)
	for i := range data {
		_, _ = b.conn.Write(data[i : i+1]) // The server may have disconnected after the first byte.
	}
}

// next returns the next message's letter and its value, or "end".
func (b tcpBot) next() string {
	var head [2]byte
	if _, err := io.ReadFull(b.conn, head[:]); err != nil {
		if errors.Is(err, os.ErrDeadlineExceeded) {
			b.Fatal(err)
		}
		return "end"
	}
	value := make([]byte, head[1])
	_, err := io.ReadFull(b.conn, value)
	must(b.T, err)
	return fmt.Sprintf("%c%x", head[0], value)
}

func (b tcpBot) expect(messages string) {
	b.Helper()
	for want := range strings.FieldsSeq(messages) {
		if got := b.next(); got != want {
			b.Fatalf("got %s, want %s of %s", got, want, messages)
		}
	}
}

// pair returns a game in which the first player has been sent its first T.
func (s server) pair() (first, second tcpBot) {
	a, b := s.join("a"), s.join("b")
	a.expect("S62 G")
	b.expect("S61 G")
	turns := make(chan tcpBot)
	firstBytes := func(bot, other tcpBot) {
		if _, err := io.ReadFull(bot.conn, make([]byte, 2)); err == nil {
			turns <- bot
			turns <- other
		} else {
			turns <- tcpBot{}
		}
	}
	go firstBytes(a, b)
	go firstBytes(b, a)
	first, second = <-turns, <-turns
	must(s.T, second.conn.SetReadDeadline(time.Now()))
	<-turns
	must(s.T, second.conn.SetReadDeadline(time.Now().Add(testTimeout)))
	return first, second
}

func TestALifeGameByteByByte(t *testing.T) {
	s := start(t, "life", "", "max_generations=3", "training_wait=never")
	first, second := s.pair()
	first.send(block)
	second.expect("M00000000000000010001000000010001 T")
	second.send("4d10 00010001 030d03df 030d03e0 030d03e1")
	first.expect("M030d03df030d03e0030d03e1 G T")
	first.send("4d00")
	second.expect("G M T")
	second.send("4d00")
	first.expect("M G B0000000400000003 end")
	second.expect("G B0000000300000004 end")

	next, _ := s.pair()
	if next.name != second.name {
		t.Error("the first move did not alternate")
	}
	next.conn.Close()
	s.replays(2)
}

func TestAForfeitEndsOnlyItsOwnGame(t *testing.T) {
	s := start(t, "life", "", "training_wait=never")
	otherFirst, otherSecond := s.pair()
	violations := []string{"4d03", "4d7c", "4d08 00010001 04000000", "4700", "4901 61", "leave", "out of turn"}
	for _, violation := range violations {
		first, second := s.pair()
		first.send(block)
		second.expect("M00000000000000010001000000010001 T")
		second.send("4d0c 00090009 0009000a 0009000b")
		first.expect("M000900090009000a0009000b G T")
		second.expect("G")
		switch violation {
		case "leave":
			first.conn.Close()
			second.expect("B0000000300000000 end")
		case "out of turn":
			second.send("4d00")
			first.expect("B0000000400000000 end")
		default:
			first.send(violation)
			first.expect("B0000000000000003 end")
			second.expect("B0000000300000000 end")
		}
	}
	s.replays(len(violations))
	otherFirst.send("4d00")
	otherSecond.expect("M T")

	table, err := loadLifeTable(s.folder, io.Discard)
	must(t, err)
	if a, b := table.rows[0], table.rows[1]; a.Wins+b.Wins != len(violations) || a.Wins != b.Losses || a.margin() <= b.margin() || b.Rank != 2 {
		t.Errorf("the table has %+v and %+v", a, b)
	}
}

func TestAClientWithABadFirstMessageIsDisconnected(t *testing.T) {
	s := start(t, "life", "", "identify_timeout=50ms")
	for _, text := range []string{"", "4d00", "4900", "4901ff", "49fb", "490561"} {
		bot := s.dial()
		bot.send(text)
		bot.expect("end")
	}
}

func TestTheTrainingBotAndTheTimeLimits(t *testing.T) {
	s := start(t, "life", "", "training_wait=0s", "first=0", "duration=1ms")
	bot := s.join("a/b")
	bot.expect(fmt.Sprintf("S%x G T", "Training/sower"))
	time.Sleep(2 * time.Millisecond)
	bot.send(block)
	if move := bot.next(); move[0] != 'M' || len(move) == 1 {
		t.Errorf("the training bot's move is %s", move)
	}
	bot.expect("G")
	if bye, r := bot.next(), s.replays(1)[0]; bye[0] != 'B' || r.Result.Condition != "time_limit" {
		t.Errorf("got %s and %+v", bye, r.Result)
	}
	if table, _ := loadLifeTable(s.folder, io.Discard); len(table.rows) != 0 {
		t.Error("a training game was ranked")
	}

	silent := start(t, "life", "", "training_wait=0s", "first=0", "turn_timeout=20ms").join("mute")
	silent.expect(fmt.Sprintf("S%x G T B0000000000000000 end", "Training/sower"))
}
