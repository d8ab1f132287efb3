// Package model asks a language model for text, under a daily cap on its cost.
//
// The two SDKs are pinned to releases from before they grew sevenfold, which
// would add two minutes to every first build for the sake of the same two calls.
package model

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"
	"strings"
)

// The providers.
const (
	Anthropic = "anthropic"
	// OpenAI is any endpoint that speaks its chat completions.
	OpenAI = "openai"
)

// Config is a model as the operator has set it. It holds a key.
type Config struct {
	Provider string `json:"provider"`
	Name     string `json:"name"`
	// URL is empty for the provider's own.
	URL string `json:"url,omitempty"`
	Key string `json:"key"`
	// The prices are in dollars for a million tokens, and so in microdollars for one.
	InputPrice  float64 `json:"input_price"`
	OutputPrice float64 `json:"output_price"`
	DailyUSD    float64 `json:"daily_usd"`
}

// FromEnvironment reads a variable such as ACB_MODEL, and those that begin with its name. It gives nil
// if that one is empty or "none": a vendor's key that happens to be set must not spend anyone's money.
func FromEnvironment(variable string, getenv func(string) string) (*Config, error) {
	get := func(name string) string { return strings.TrimSpace(getenv(name)) }
	if cmp.Or(get(variable), "none") == "none" {
		return nil, nil
	}
	c := &Config{URL: get(variable + "_URL")}
	if c.Provider, c.Name, _ = strings.Cut(get(variable), ":"); c.Name == "" || c.Provider != Anthropic && c.Provider != OpenAI {
		return nil, fmt.Errorf("$%s must be anthropic:MODEL, openai:MODEL or none", variable)
	}
	c.Key = get(variable + "_KEY")
	if c.URL == "" {
		vendors := strings.ToUpper(c.Provider) + "_API_KEY"
		if c.Key = cmp.Or(c.Key, get(vendors)); c.Key == "" {
			return nil, fmt.Errorf("$%s needs a key in $%s_KEY or $%s", variable, variable, vendors)
		}
	} else if u, err := url.Parse(c.URL); err != nil || u.Host == "" {
		return nil, fmt.Errorf("$%s_URL must be a URL such as http://127.0.0.1:11434/v1", variable)
	}
	// Without prices, those of a dear model are assumed.
	input, output, _ := strings.Cut(cmp.Or(get(variable+"_PRICES"), "15,75"), ",")
	if !dollars(input, &c.InputPrice) || !dollars(output, &c.OutputPrice) {
		return nil, fmt.Errorf("$%s_PRICES must be the dollars for a million tokens in and out, such as 1,5", variable)
	}
	if !dollars(cmp.Or(get(variable+"_DAILY_USD"), "1"), &c.DailyUSD) {
		return nil, fmt.Errorf("$%s_DAILY_USD must be a number of dollars from 0 to 1000000, such as 0.50", variable)
	}
	return c, nil
}

func dollars(text string, into *float64) (ok bool) {
	var err error
	*into, err = strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(text), "$"), 64)
	return err == nil && *into >= 0 && *into <= 1e6
}
