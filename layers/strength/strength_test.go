package strength

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
)

var trials = flag.Int("trials", 400, "how many duels to simulate of each kind")

func near(got, want, within float64) bool { return math.Abs(got-want) <= within }

func TestLLR(t *testing.T) {
	for _, c := range []struct {
		pairs        Pairs
		test         SPRT
		want, within float64
	}{
		{Pairs{223, 9863, 20279 + 1000, 10037, 246}, SPRT{0.5, 2.5}, -3.07, 0.005},
		{Pairs{}, SPRT{0, 10}, 0, 0},
		// If one bot wins both games of every pair, each pair is like one coin toss, and the ratio is Wald's.
		{Pairs{40, 0, 0, 0, 60}, SPRT{0, 100}, 60*math.Log(0.640065/0.5) + 40*math.Log(0.359935/0.5), 0.002},
		{Pairs{4: 10}, SPRT{0, 100}, 10 * math.Log(0.640065/0.5), 0.01},
		{Pairs{5, 9, 30, 9, 5}, SPRT{-20, 20}, 0, 1e-9},
	} {
		if got := c.test.LLR(c.pairs); !near(got, c.want, c.within) {
			t.Errorf("%v under %v: got %.4f, want %.4f", c.pairs, c.test, got, c.want)
		}
	}
}

func TestBoundsAreValidated(t *testing.T) {
	for test, valid := range map[SPRT]bool{{0, 5}: true, {-1000, 1000}: true, {5, 5}: false, {5, 0}: false, {0, 1001}: false, {math.NaN(), 1}: false} {
		if err := test.Validate(); (err == nil) != valid {
			t.Errorf("%v: got %v", test, err)
		}
	}
}

func TestSignTest(t *testing.T) {
	for pairs, want := range map[Pairs]float64{
		{}: 1, {2: 50}: 1, {3, 0, 1, 2, 2}: 1, {4: 5}: 2.0 / 32, {5, 0, 9, 0, 0}: 2.0 / 32,
		{1, 1, 7, 3, 5}: 112.0 / 1024, {40, 0, 0, 0, 60}: 0.05688793, {0, 4900, 0, 5100, 0}: 0.04658553,
	} {
		if got := pairs.SignTest(); !near(got, want, 1e-7) {
			t.Errorf("%v: got %.8f, want %.8f", pairs, got, want)
		}
	}
}

func TestElo(t *testing.T) {
	for pairs, want := range map[Pairs]Estimate{
		// Long series, computed with the normal approximation: the mean ± 1.96 standard errors.
		{223, 9863, 21279, 10037, 246}: {0.92, -0.29, 2.12},
		{300, 500, 1200, 900, 1100}:    {88.74, 81.74, 95.81},
	} {
		if got := pairs.Elo(); !near(got.Elo, want.Elo, 0.01) || !near(got.Low, want.Low, 0.1) || !near(got.High, want.High, 0.1) {
			t.Errorf("%v: got %+v, want %+v", pairs, got, want)
		}
	}
}

func TestEloOfShortAndUniformRuns(t *testing.T) {
	for _, p := range []Pairs{{}, {4: 1}, {2: 1}, {4: 10}, {2: 10}, {3: 7}, {1, 0, 2, 0, 9}, {4: 500_000}} {
		got, mirrored := p.Elo(), Pairs{p[4], p[3], p[2], p[1], p[0]}.Elo()
		if !(got.Low < got.Elo && got.Elo < got.High && got.High < 5000 && got.Low > -5000) {
			t.Errorf("%v: got %+v", p, got)
		}
		if !near(got.Elo, -mirrored.Elo, 0.01) || !near(got.Low, -mirrored.High, 0.01) {
			t.Errorf("%v gives %+v, but its mirror %+v", p, got, mirrored)
		}
	}
	if one, ten := (Pairs{4: 1}).Elo(), (Pairs{4: 10}).Elo(); one.Low > 0 || ten.Low < 100 {
		t.Errorf("one sweep proves nothing and ten prove much: got %+v and %+v", one, ten)
	}
}

// Each kind of duel has the probability that a game is drawn, and the probability that a
// pair's second game repeats its first.
var kinds = map[string][2]float64{"independent": {0.1, 0}, "mirrored": {0.1, 0.8}, "drawish": {0.6, 0.3}}

func playPair(random *rand.Rand, kind [2]float64, elo float64) int {
	game := func() int {
		switch roll := random.Float64(); {
		case roll < kind[0]:
			return 1
		case roll < scoreOf(elo)+kind[0]/2:
			return 2
		}
		return 0
	}
	first := game()
	if random.Float64() < kind[1] {
		return 2 * first
	}
	return first + game()
}

// allowed returns the highest acceptable error rate: 5% plus three standard errors.
func allowed() float64 { return 0.05 + 3*math.Sqrt(0.05*0.95/float64(*trials)) }

func TestSPRTIsWrongOneTimeInTwenty(t *testing.T) {
	test := SPRT{0, 50}
	for name, kind := range kinds {
		random := rand.New(rand.NewPCG(1, 1))
		errorRate := func(elo, wrongSide float64) float64 {
			wrong := 0
			for range *trials {
				var pairs Pairs
				llr := 0.0
				for math.Abs(llr) < Bound {
					pairs[playPair(random, kind, elo)]++
					llr = test.LLR(pairs)
				}
				if llr*wrongSide > 0 {
					wrong++
				}
			}
			return float64(wrong) / float64(*trials)
		}
		passed, missed := errorRate(test.Elo0, 1), errorRate(test.Elo1, -1)
		t.Logf("%s: %.1f%% false positives, %.1f%% false negatives", name, 100*passed, 100*missed)
		if max(passed, missed) > allowed() || passed+missed < 0.02 {
			t.Errorf("%s: the error rates should be near 5%%", name)
		}
	}
}

func TestIntervalAndSignTestAreWrongOneTimeInTwenty(t *testing.T) {
	for name, kind := range kinds {
		random := rand.New(rand.NewPCG(2, 2))
		var outside, significant float64
		for range *trials {
			var unequal, equal Pairs
			for range 50 {
				unequal[playPair(random, kind, 80)]++
				equal[playPair(random, kind, 0)]++
			}
			if estimate := unequal.Elo(); estimate.Low > 80 || estimate.High < 80 {
				outside += 1 / float64(*trials)
			}
			if equal.SignTest() < 0.05 {
				significant += 1 / float64(*trials)
			}
		}
		t.Logf("%s: %.1f%% of intervals miss, %.1f%% of sign tests are false positives", name, 100*outside, 100*significant)
		if max(outside, significant) > allowed() || outside < 0.01 {
			t.Errorf("%s: the error rates should be near 5%%", name)
		}
	}
}
