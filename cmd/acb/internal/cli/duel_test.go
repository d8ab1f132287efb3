package cli

import (
	"path/filepath"
	"reflect"
	"testing"
)

const quickGames = " --turns 25 --set rows=44 --set cols=44 --set energy_interval=2"

type duelJSON struct {
	Games, Wins, Losses, Draws int
	Elo                        float64
	Low                        float64 `json:"elo_low"`
	High                       float64 `json:"elo_high"`
	P                          float64 `json:"p_value"`
	Verdict                    string
}

func TestADuelPlaysEachMapFromBothSeats(t *testing.T) {
	t.Chdir(t.TempDir())
	got := acb(t, 0, "duel random gatherer --games 15 --seed 1 --out-dir new/games"+quickGames)
	mentions(t, got.stdout, "random is weaker than gatherer", "Losses worth watching", "acb replay view new/games/game-")
	mentions(t, got.stderr, "becomes 16")
	files, _ := filepath.Glob("new/games/*")
	if len(files) != 16 {
		t.Fatalf("got %q", files)
	}
	var games []replayFile
	for _, file := range files[:3] {
		acb(t, 0, "replay verify", file)
		_, data, _ := readReplay(file, t.Output())
		games = append(games, decode[replayFile](t, string(data)))
	}
	if a, b := games[0], games[1]; !reflect.DeepEqual(a.Map, b.Map) || a.Players[0] != b.Players[1] || a.MatchID == b.MatchID || reflect.DeepEqual(b.Map, games[2].Map) {
		t.Error("two games should share a map, with seats swapped and different ids, and the third should not")
	}
}

func TestADuelsResultDoesNotDependOnJobs(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "duel gatherer random --seed 2 --sprt 0,200 --json" + quickGames
	one, many := acb(t, 0, line+" --jobs 1").stdout, acb(t, 0, line+" --jobs 5").stdout
	d := decode[duelJSON](t, one)
	if one != many || d.Verdict != "stronger" || d.Wins+d.Losses+d.Draws != d.Games || d.Low <= 0 || d.Elo <= d.Low || d.High <= d.Elo || d.P > 0.05 {
		t.Errorf("got\n%s%s", one, many)
	}
	acb(t, 0, line+" --jobs 5 --out-dir .")
	if files, _ := filepath.Glob("*"); len(files) != d.Games {
		t.Errorf("%d games count, but %d were saved", d.Games, len(files))
	}
}

func TestEqualBotsGetNoVerdict(t *testing.T) {
	got := acb(t, 0, "duel random random --games 4 --turns 1 --json").stdout
	if d := decode[duelJSON](t, got); d.Draws != 4 || d.Elo != 0 || d.P != 1 || d.Verdict != "inconclusive" {
		t.Errorf("got %s", got)
	}
}

func TestADuelWarnsWhenFailuresDecideGames(t *testing.T) {
	got := acb(t, 0, "duel exec:false gatherer --games 2 --seed 1 --json"+quickGames)
	mentions(t, got.stderr, "bot-0 failed 20 turns, and these failures decided 2 games", "unreachable")
	mentions(t, got.stdout, `"losses":2`, `"worth_watching":[]`, `"games_decided":2`)
}

func TestLeague(t *testing.T) {
	const line = "league random gatherer random --games 4 --seed 1" + quickGames
	league := decode[struct {
		Games     int
		Standings []struct {
			Name   string
			Games  int
			Points float64
		}
		Cross map[string]map[string]duelJSON `json:"cross_table"`
	}](t, acb(t, 0, line+" --json").stdout)
	points := 0.0
	for _, row := range league.Standings {
		points += row.Points
		for name, cell := range league.Cross[row.Name] {
			if mirror := league.Cross[name][row.Name]; cell.Games != 4 || cell.Wins != mirror.Losses || row.Games != 8 {
				t.Errorf("%+v against %s: %+v and %+v", row, name, cell, mirror)
			}
		}
	}
	if league.Games != 12 || points != 12 || league.Standings[0].Name != "gatherer" || len(league.Cross["random-2"]) != 2 {
		t.Errorf("got %+v", league)
	}
	mentions(t, acb(t, 0, line).stdout, "1     gatherer", "random-2", "12 games, seed 1")
}
