package house_test

import (
	"encoding/json"
	"testing"

	"github.com/aicodebattle/acb/bots/house"
)

const opening = `{"match_id":"m_0a1b2c3d","turn":0,` +
	`"config":{"rows":60,"cols":60,"max_turns":500,"vision_radius2":49,"attack_radius2":5,"spawn_cost":3,"energy_interval":10},` +
	`"you":{"id":0,"energy":0,"score":1},"bots":[{"row":7,"col":7,"owner":0}],"energy":[{"row":7,"col":11}],` +
	`"cores":[{"row":7,"col":7,"owner":0,"active":true}],"walls":[{"row":9,"col":12}],"dead":[]}`

type move struct {
	Row       int    `json:"row"`
	Col       int    `json:"col"`
	Direction string `json:"direction"`
}

func ask(t *testing.T, bot *house.Bot, botID, request string) []move {
	t.Helper()
	body, err := bot.Turn(nil, botID, []byte(request))
	if err != nil {
		t.Fatal(err)
	}
	var reply struct{ Moves []move }
	if err := json.Unmarshal(body, &reply); err != nil {
		t.Fatalf("%s: %v", body, err)
	}
	return reply.Moves
}

func TestEveryBotExceptRandomFirstMovesTowardTheEnergy(t *testing.T) {
	for _, name := range house.Names()[1:] {
		bot, _ := house.New(name)
		if moves := ask(t, bot, "a", opening); len(moves) != 1 || moves[0] != (move{7, 7, "E"}) {
			t.Errorf("%s opens with %v", name, moves)
		}
	}
}

func TestAnUnknownNameIsRefused(t *testing.T) {
	if _, ok := house.New("nobody"); ok {
		t.Error("got a bot")
	}
}
