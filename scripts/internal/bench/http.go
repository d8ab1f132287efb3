//go:build linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/outbound"
)

const (
	// The parts that run as the bots' process.
	signedBots, bareBots = "signed-bots", "bare-bots"

	secret = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
	stay   = `{"moves":[]}`
)

type trivial struct{}

func (trivial) Turn(dst []byte, _ string, _ []byte) ([]byte, error) { return append(dst, stay...), nil }

func serveSigned() { serve(botserver.Handler(trivial{}, secret)) }

func serveBare() {
	serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		must(io.ReadAll(r.Body))
		w.Header().Set("Content-Type", "application/json")
		must(io.WriteString(w, stay))
	}))
}

// serve prints its URL, and then its CPU time in seconds for each line of input.
func serve(handler http.Handler) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	go func() { check(http.Serve(listener, handler)) }()
	fmt.Printf("http://%s\n", listener.Addr())
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		fmt.Println(cpuTime().Seconds())
	}
}

// botProcess ends when this process does.
type botProcess struct {
	url string
	in  io.Writer
	out *bufio.Reader
}

func startBots(part string) *botProcess {
	cmd := exec.Command(must(os.Executable()), part)
	cmd.Stderr = os.Stderr
	p := &botProcess{in: must(cmd.StdinPipe()), out: bufio.NewReader(must(cmd.StdoutPipe()))}
	check(cmd.Start())
	p.url = p.line()
	return p
}

func (p *botProcess) line() string { return strings.TrimSpace(must(p.out.ReadString('\n'))) }

func (p *botProcess) cpu() float64 {
	must(fmt.Fprintln(p.in))
	return must(strconv.ParseFloat(p.line(), 64))
}

// microsPerTurn is the CPU time of this side, and that of both sides together.
func (p *botProcess) microsPerTurn(playMatch func()) (caller, both float64) {
	before := p.cpu()
	caller = cpuSeconds(playMatch)
	return caller * 1e6 / usualTurns, (caller + p.cpu() - before) * 1e6 / usualTurns
}

func signedTurn() {
	signed, bare := startBots(signedBots), startBots(bareBots)
	m, transport := houseMatch(engine.Options{Seed: 1}, "random", "random"), outbound.Policy{AllowPrivate: true}.Transport()
	_, opening, err := m.Header.Start(nil)
	check(err)
	var bodies [][]byte
	for seat := range m.Seats {
		m.Seats[seat].Bot = &botcall.HTTP{Transport: transport, URL: must(botcall.ParseURL(signed.url)), Secret: secret}
		bodies = append(bodies, opening.AppendRequest(nil, engine.Seat(seat), ""))
	}
	client, url := &http.Client{Transport: &http.Transport{}}, bare.url+"/turn"
	bareMatch := func() {
		for range usualTurns {
			var waiting sync.WaitGroup
			waiting.Go(func() { post(client, url, bodies[0]) })
			post(client, url, bodies[1])
			waiting.Wait()
		}
	}

	var arena, arenaRatio, whole, wholeRatio []float64
	for range 41 {
		ours, oursWhole := signed.microsPerTurn(func() {
			if turns := len(play(m).Turns); turns != usualTurns {
				check(fmt.Errorf("the match ended after %d turns", turns))
			}
		})
		theirs, theirsWhole := bare.microsPerTurn(bareMatch)
		arena = append(arena, ours)
		arenaRatio = append(arenaRatio, ours/theirs)
		whole = append(whole, oursWhole)
		wholeRatio = append(wholeRatio, oursWhole/theirsWhole)
	}
	row("A signed HTTP turn against two trivial bots: the arena's CPU", "%.0f µs, %.2f× a bare exchange", median(arena), median(arenaRatio))
	row("… with the bots' CPU", "%.0f µs, %.2f× a bare exchange", median(whole), median(wholeRatio))
}

func post(client *http.Client, url string, body []byte) {
	response, err := client.Post(url, "application/json", bytes.NewReader(body))
	check(err)
	defer response.Body.Close()
	must(io.ReadAll(response.Body))
}
