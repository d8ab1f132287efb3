package native

import (
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/cube"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/match"
)

type cubeHost struct {
	baseServer
	timeout   time.Duration
	transport http.RoundTripper
}

func defaultCubeHost() *cubeHost { return &cubeHost{timeout: cube.Game{}.Info().Timeout} }

func (h *cubeHost) serverSettings() []ServerSetting {
	return []ServerSetting{durationSetting("turn_timeout", &h.timeout, time.Millisecond)}
}

func newCube(options Options) (Server, error) {
	if _, fixed := options.Settings[startsKey]; fixed || options.Map != nil {
		return nil, engine.OptionError("cube's server takes no map: its clients give " + startsKey)
	}
	h := defaultCubeHost()
	h.transport = options.Policy.Transport()
	err := h.open(cube.Game{}, options, 1, h.serverSettings())
	return func(ctx context.Context, listener net.Listener) error {
		return h.serveWeb(ctx, listener, socketIO(ctx, func(s *socket) func(string, json.RawMessage) {
			return (&cubeClient{cubeHost: h, socket: s}).handle
		}))
	}, err
}

// cubeClient is a connection, which runs one game at a time.
type cubeClient struct {
	*cubeHost
	*socket

	gameMu sync.Mutex
	// living is the number of bots that are alive. It is 0 while no game runs.
	living int
	// update is a change of settings that is applied before the bots' next plans.
	update *cube.Config
}

type object = map[string]any

func (c *cubeClient) handle(event string, payload json.RawMessage) {
	c.gameMu.Lock()
	defer c.gameMu.Unlock()
	var err error
	switch running := c.living > 0; {
	case event == "NEW_GAME" && running:
		err = errors.New("a game is running on this connection: wait for GAME_ENDED")
	case event == "NEW_GAME":
		err = c.start(payload)
	case event == "GAME_SETUP_UPDATE" && running:
		var setup cubeSetup
		setup, err = c.readSetup(payload)
		if err == nil {
			err = setup.Check(c.living)
		}
		if err == nil {
			c.update = &setup.Config
		}
	}
	if err != nil {
		c.emit("ERROR", object{"error": "INVALID_GAME_CONFIGURATION", "details": []object{{"message": err.Error()}}})
	}
}

func (c *cubeClient) start(configuration json.RawMessage) error {
	setup, players, err := c.readConfiguration(configuration)
	if err != nil {
		return err
	}
	g, names := &cubeGame{cubeClient: c, players: players}, make([]string, len(players))
	for seat, player := range players {
		names[seat] = player.name
		g.seats = append(g.seats, match.Seat{Bot: &botcall.HTTP{Transport: c.transport, URL: player.url, Unsigned: true}, URL: player.text})
	}
	g.recording, err = c.begin(names, setup.settings())
	if err != nil {
		return err
	}
	g.match = g.state.(*cube.Match)
	c.living = len(players)
	c.update = nil
	c.spawn(g.play)
	return nil
}

type cubeGame struct {
	*cubeClient
	*recording
	match   *cube.Match
	players []cubePlayer
	seats   []match.Seat
	// losers are in the order in which they lost.
	losers []engine.Seat
}

func (g *cubeGame) play() {
	g.emit("GAME_STARTED", object{"id": g.MatchID})
	for g.match.Result() == nil {
		if !g.awaitSendWindow() {
			return
		}
		g.applyUpdate()
		g.emit("NEXT_TICK", json.RawMessage(g.match.AppendView(nil)))
		failures := g.askForPlans()
		if g.ctx.Err() != nil {
			return
		}
		g.step()
		g.setLiving(max(len(g.match.Living()), 1))
		for _, event := range g.match.Events() {
			g.announce(event, failures[event.Seat])
		}
		if g.match.Result() != nil {
			g.finish(g.recording)
		}
		if !pause(g.ctx, time.Duration(g.match.Config().Speed)*time.Millisecond) {
			return
		}
	}
	// The client may ask for the next game immediately, and that game must not begin before this one has ended.
	g.gameMu.Lock()
	defer g.gameMu.Unlock()
	g.living = 0
	g.emit("GAME_ENDED", g.ending())
}

func (g *cubeGame) setLiving(bots int) {
	g.gameMu.Lock()
	defer g.gameMu.Unlock()
	g.living = bots
}

func (g *cubeGame) applyUpdate() {
	g.gameMu.Lock()
	defer g.gameMu.Unlock()
	if g.update == nil {
		return
	}
	if err := g.match.Reconfigure(*g.update); err == nil {
		g.update = nil
	}
}

// askForPlans calls the living bots for their plans, and returns their failures, indexed by seat.
func (g *cubeGame) askForPlans() []*botcall.Failure {
	answers, failures := make([]botcall.Answer, len(g.seats)), make([]*botcall.Failure, len(g.seats))
	if !g.match.WantsPlans() {
		return failures
	}
	var waiting sync.WaitGroup
	for _, seat := range g.match.Living() {
		call := botcall.Call{Body: g.seats[seat].AppendRequest(nil, g.match, seat), Timeout: g.timeout}
		waiting.Go(func() { answers[seat] = g.seats[seat].Bot.Turn(g.ctx, call) })
	}
	waiting.Wait()
	for _, seat := range g.match.Living() {
		ignored, failure := match.Order(g.match, seat, g.seats[seat], answers[seat])
		g.recordAnswer(seat, answers[seat].Took, ignored, failure)
		failures[seat] = failure
		if failure != nil && g.ctx.Err() == nil {
			g.Calls[seat].Crashed = true
			g.print(g.Warnings, "%q gave no plan in tick %d: %q", g.players[seat].name, g.match.Turn(), failure.Explain())
		}
	}
	return failures
}

var (
	cubeEvents = map[string]string{cube.Moved: "PLAYER_MOVE_ATTEMPT", cube.PlacedBomb: "PLAYER_PLACED_BOMB", cube.Waited: "PLAYER_DID_NOTHING"}
	cubeCauses = map[string]any{
		cube.OutOfBounds: "Player moved out of bounds", cube.HitBomb: "Player stepped on a BOMB", cube.Collided: "Player crashed to other player",
		cube.NoPlan: object{},
	}
)

func (g *cubeGame) announce(event cube.Event, failure *botcall.Failure) {
	payload := object{"name": g.players[event.Seat].name}
	if name, isTask := cubeEvents[event.Kind]; isTask {
		payload["x"], payload["y"], payload["z"] = event.At[0], event.At[1], event.At[2]
		if event.Direction != "" {
			payload["direction"] = event.Direction
		}
		g.emit(name, payload)
		return
	}
	payload["cause"] = cubeCauses[event.Kind]
	if failure != nil && failure.Kind == botcall.Schema {
		payload["cause"] = object{"error": "VALIDATION_ERROR", "details": []object{{"message": failure.Detail}}}
	}
	g.losers = append(g.losers, event.Seat)
	g.emit("PLAYER_LOST", payload)
}

func (g *cubeGame) ending() object {
	var scores []object
	survivors := g.match.Living()
	for _, seat := range append(g.losers, survivors...) {
		player, score := g.players[seat], g.Result.Scores[seat]
		scores = append(scores, object{"name": player.name, "url": player.text, "highScore": score, "score": score})
	}
	ending := object{"id": g.MatchID, "result": "TIE", "scores": scores}
	if len(survivors) == 1 {
		ending["result"] = "WINNER_FOUND"
		ending["winner"] = scores[len(scores)-1]
	}
	return ending
}
