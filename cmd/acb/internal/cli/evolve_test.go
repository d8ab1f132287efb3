package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestEvolveRefusesBadFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"--cycles 0": "--cycles", "--max-bytes 10": "--max-bytes", "--migrate-every 0": "--migrate-every", "--jobs 0": "--jobs",
		"--daily-usd NaN": "--daily-usd", "--model claude": "anthropic:NAME", "--model mutate --strong-model openai:b": "takes no",
		"--public-url nowhere": "--public-url", "--public-url https://evolver.example.com": "needs a port", "--addr 8788": "HOST:PORT", "--cloud": "not both",
		"--verbose": "unknown flag",
	} {
		mentions(t, acb(t, 2, "evolve "+flags+" --data", t.TempDir()).stderr, want)
	}
}

func TestEvolveSpendsOnlyOnModelsThatAreNamed(t *testing.T) {
	for _, c := range []struct{ model, environment, want string }{
		{"", "ANTHROPIC_API_KEY=k", "mutate"},
		{"mutate", "OPENAI_API_KEY=k ACB_EVOLVE_MODEL=openai:a ACB_EVOLVE_STRONG_MODEL=openai:b", "mutate"},
		{"openai:a", "OPENAI_API_KEY=k", "a 5 a 5"},
		{"", "OPENAI_API_KEY=k ACB_EVOLVE_STRONG_MODEL=openai:b", "b 5 b 5"},
		{"", "OPENAI_API_KEY=k ACB_EVOLVE_MODEL=openai:a ACB_EVOLVE_STRONG_MODEL=openai:b ACB_EVOLVE_MODEL_DAILY_USD=20", "a 20 b 20"},
		{"anthropic:a", "", "needs a key"},
	} {
		f, got := evolveFlags{fast: c.model, dailyUSD: 5}, "mutate"
		err := f.chooseModels(false, func(name string) string {
			_, rest, _ := strings.Cut(" "+c.environment, " "+name+"=")
			return strings.Split(rest, " ")[0]
		})
		if err != nil {
			got = err.Error()
		} else if f.Fast != nil {
			got = fmt.Sprintf("%s %v %s %v", f.Fast.Name, f.Fast.DailyUSD, f.Strong.Name, f.Strong.DailyUSD)
		}
		mentions(t, got, c.want)
	}
}
