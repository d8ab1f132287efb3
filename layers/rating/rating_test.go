package rating

import (
	"math"
	"testing"
)

func TestGlickmansExample(t *testing.T) {
	got := AfterMatch([]Rating{{1500, 200, 0.06}, {1400, 30, 0.06}, {1550, 100, 0.06}, {1700, 300, 0.06}}, []int{3, 4, 1, 2})[0]
	if math.Abs(got.Mu-1464.0507) > 5e-5 || math.Abs(got.Phi-151.5165) > 5e-5 || math.Abs(got.Sigma-0.059996) > 5e-7 {
		t.Fatalf("got %+v", got)
	}
}

func TestSharedPlacesGiveEqualRatings(t *testing.T) {
	after := AfterMatch([]Rating{Initial(), {1612, 80, 0.06}, {1333, 120, 0.06}, Initial()}, []int{2, 1, 4, 2})
	if after[0] != after[3] {
		t.Errorf("equals came out as %+v and %+v", after[0], after[3])
	}
	if drawn := AfterMatch([]Rating{Initial(), Initial()}, []int{1, 1})[0]; drawn.Mu != 1500 || drawn.Phi >= 350 {
		t.Errorf("a draw of equals gave %+v", drawn)
	}
}

func TestTheDeviationKeepsItsBounds(t *testing.T) {
	six := make([]Rating, 6)
	for i := range six {
		six[i] = Initial()
	}
	for range 500 {
		six = AfterMatch(six, []int{1, 1, 1, 1, 1, 1})
	}
	if six[0].Phi != 45 {
		t.Errorf("after 500 draws the deviation is %v", six[0].Phi)
	}
	if got := AfterMatch([]Rating{{4000, 350, 0.06}, {0, 45, 0.06}}, []int{1, 2})[0]; got.Phi != 350 {
		t.Errorf("a match with a certain result gave %+v", got)
	}
	if low, high := six[0].NewVersion().Phi, Initial().NewVersion().Phi; low != 150 || high != 350 {
		t.Errorf("a new version gave %v and %v", low, high)
	}
}
