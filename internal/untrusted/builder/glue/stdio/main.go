// Command stdio plays the strategy over standard input and output, without the kit's HTTP server.
package main

import (
	"bufio"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/aicodebattle/acb/bots/go/kit"
	"github.com/aicodebattle/acb/bots/go/strategy"
)

func main() {
	debug.SetMemoryLimit(384 << 20)
	debug.SetMaxStack(64 << 20)
	replies := os.Stdout
	os.Stdout = os.Stderr // What the strategy prints is no reply.
	bot, lines := kit.NewBot(strategy.Play), bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, 2*kit.MaxRequestBytes)
	var reply []byte
	for lines.Scan() {
		reply = append(play(bot, reply[:0], lines.Bytes()), '\n')
		if _, err := replies.Write(reply); err != nil {
			return
		}
	}
}

func play(bot *kit.Bot, dst, request []byte) (reply []byte) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintln(os.Stderr, "panic:", cause)
			printOwnFrames()
			reply = []byte("{}")
		}
	}()
	reply, err := bot.Turn(dst, "", request)
	if err != nil {
		panic(err)
	}
	return reply
}

func printOwnFrames() {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if name, own := strings.CutPrefix(frame.Function, "github.com/aicodebattle/acb/bots/go/"); own {
			fmt.Fprintf(os.Stderr, "\tat %s (%s:%d)\n", name, frame.File, frame.Line)
		}
	}
}
