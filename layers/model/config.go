// Package model asks a language model for text, within a daily limit on cost. A Config names the provider, the model
// and its prices, and a Question is one prompt. Costs are counted in microdollars, which are millionths of a dollar.
//
// The two SDKs are pinned to old releases. Later ones are seven times as large, and would add
// two minutes to every first build for the same two calls.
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
	// OpenAI is any endpoint that implements OpenAI's chat completions API.
	OpenAI = "openai"
)

// Config is the operator's choice of model. It contains an API key, so it must be kept secret.
type Config struct {
	Provider string `json:"provider"`
	Name     string `json:"name"`
	// URL is empty for the provider's default endpoint.
	URL string `json:"url,omitempty"`
	Key string `json:"key"`
	// The prices are in dollars per million tokens, which equals microdollars per token.
	InputPrice  float64 `json:"input_price"`
	OutputPrice float64 `json:"output_price"`
	DailyUSD    float64 `json:"daily_usd"`
}

// FromEnvironment reads a Config from a variable such as ACB_MODEL, and from the variables
// whose names begin with that name. It returns nil if the variable is empty or "none", so that
// no money is spent only because a vendor's API key happens to be set.
func FromEnvironment(variable string, getenv func(string) string) (*Config, error) {
	get := func(name string) string { return strings.TrimSpace(getenv(name)) }
	if cmp.Or(get(variable), "none") == "none" {
		return nil, nil
	}
	c := &Config{URL: get(variable + "_URL")}
	c.Provider, c.Name, _ = strings.Cut(get(variable), ":")
	if c.Name == "" || c.Provider != Anthropic && c.Provider != OpenAI {
		return nil, fmt.Errorf("$%s must be anthropic:MODEL, openai:MODEL or none", variable)
	}
	c.Key = get(variable + "_KEY")
	if c.URL == "" {
		vendorVariable := strings.ToUpper(c.Provider) + "_API_KEY"
		c.Key = cmp.Or(c.Key, get(vendorVariable))
		if c.Key == "" {
			return nil, fmt.Errorf("$%s needs a key in $%s_KEY or $%s", variable, variable, vendorVariable)
		}
	} else if u, err := url.Parse(c.URL); err != nil || u.Host == "" {
		return nil, fmt.Errorf("$%s_URL must be a URL such as http://127.0.0.1:11434/v1", variable)
	}
	// If no prices are given, assume those of an expensive model.
	input, output, _ := strings.Cut(cmp.Or(get(variable+"_PRICES"), "15,75"), ",")
	var inputOK, outputOK, dailyOK bool
	c.InputPrice, inputOK = parseDollars(input)
	c.OutputPrice, outputOK = parseDollars(output)
	if !inputOK || !outputOK {
		return nil, fmt.Errorf("$%s_PRICES must be the dollars for a million tokens in and out, such as 1,5", variable)
	}
	c.DailyUSD, dailyOK = parseDollars(cmp.Or(get(variable+"_DAILY_USD"), "1"))
	if !dailyOK {
		return nil, fmt.Errorf("$%s_DAILY_USD must be a number of dollars from 0 to 1000000, such as 0.50", variable)
	}
	return c, nil
}

func parseDollars(text string) (dollars float64, ok bool) {
	dollars, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(text), "$"), 64)
	return dollars, err == nil && dollars >= 0 && dollars <= 1e6
}
