package cli

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
)

func TestEachGameOverHTTP(t *testing.T) {
	for game, bots := range map[string][]string{"cube": {"sapper", "drifter"}, "life": {"gardener", "sower"}, "chase": {"rabbit"}} {
		t.Run(game, func(t *testing.T) {
			file, url := t.TempDir()+"/match.json.gz", acbInBackground(t, "bot", bots[0], "--addr", "127.0.0.1:0")
			play := "play --json --seed 3 --turns 20 --game " + game + " " + strings.Join(bots[1:], " ")
			served := acb(t, 0, play, url+"#name="+bots[0], "--out", file)
			local := acb(t, 0, play, bots[0])
			if served != local {
				t.Errorf("over HTTP: %s\nin process: %s", served, local)
			}
			acb(t, 0, "replay verify", file)
			if game != "life" {
				mentions(t, acb(t, 0, fmt.Sprint("replay request --turn 1 --seat ", len(bots)-1), file, "--to", url).stdout, "The same moves")
			}
			acb(t, 0, "check --game "+game, url)
		})
	}
}

func TestCheckReportsTheErrorOfAnUnsignedBot(t *testing.T) {
	for reply, want := range map[string]string{`{"task":"NOOP"}`: "Turn 0 failed", `[{"task":"NOOP"}]`: "numOfTasksPerTick is 3"} {
		bot := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, reply) }))
		mentions(t, acb(t, 1, "check --game cube", bot.URL).stdout, want, "docs/games/cube.md", "Found 1 error")
		bot.Close()
	}
}

func TestEachGameHasItsOwnLeague(t *testing.T) {
	type league struct {
		Games     int
		Standings []struct {
			Rank, Games, Wins, Losses, Score int
			Name                             string
			Points                           float64
		}
	}
	cube := decode[league](t, acb(t, 0, "league --json --seed 1 --game cube drifter sapper drifter").stdout)
	if s := cube.Standings; cube.Games != 100 || s[0].Name != "sapper" || s[2].Games != 100 || s[1].Wins == s[2].Wins && s[1].Score <= s[2].Score || s[2].Rank != 3 {
		t.Errorf("the championship is %+v", cube)
	}
	life := decode[league](t, acb(t, 0, "league --json --seed 1 --game life sower gardener --games 2 --turns 20").stdout)
	if s := life.Standings; s[0].Name != "gardener" || s[0].Points != 2 || s[1].Points != -2 {
		t.Errorf("life's table is %+v", life)
	}
	chase := decode[league](t, acb(t, 0, "league --json --game chase rabbit rabbit --turns 200").stdout)
	if s := chase.Standings; chase.Games != 12 || s[1].Rank != 1 || s[0].Points != float64(s[0].Score)/6 {
		t.Errorf("chase's table is %+v", chase)
	}
	mentions(t, acb(t, 0, "duel --game chase oracle rabbit --turns 200 --map docklands").stdout, "oracle won 2, lost 0")
}

func TestAChaseMapIsAFolderOrItsPicture(t *testing.T) {
	folder, picture := t.TempDir(), image.NewRGBA(image.Rect(0, 0, 2, 1))
	picture.Set(0, 0, color.RGBA{0, 0, 255, 255})
	picture.Set(1, 0, color.RGBA{255, 255, 0, 255})
	mentions(t, acb(t, 1, "play --game chase rabbit --map", folder).stderr, "layout.png")
	file, err := os.Create(folder + "/layout.png")
	if err != nil {
		t.Fatal(err)
	}
	err = png.Encode(file, picture)
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal("cannot write the picture: ", err)
	}
	save(t, folder+"/meta.json", "\uFEFF{\"type\":\"challenge\",\r\n\"difficulty\":\"easy\"}")
	for _, name := range []string{folder, folder + "/layout.png"} {
		mentions(t, acb(t, 0, "play --game chase rabbit --map", name).stdout, "rabbit scored 30 ")
	}
	mentions(t, acb(t, 0, "play --game chase rabbit --set capture=false --turns 50 --map", folder).stdout, "rabbit scored 255 ")
}

func TestErrorsAboutGamesSayWhatToDo(t *testing.T) {
	for line, want := range map[string]string{
		"play oracle":                      "add --game chase",
		"play --game chase oracle rabbit":  "chase takes 1 bot, not 2",
		"play --game life sower":           "life takes 2 bots, not 1",
		"host":                             "chase, cube, life",
		"host --game grid":                 "acb serve",
		"host --game life --set duration=": "with its unit",
	} {
		mentions(t, acb(t, 2, line).stderr, want)
	}
}
