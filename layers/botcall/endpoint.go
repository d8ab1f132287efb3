package botcall

import (
	"errors"
	"net/url"
	"strconv"
	"strings"
)

// maxURL is the maximum length of a bot's URL.
const maxURL = 2048

// ParseURL parses a bot's base URL, and removes /turn from its end if it is there. Its errors
// do not quote the URL, which may contain a key.
func ParseURL(text string) (*url.URL, error) { return ParseEndpoint(text, false) }

// ParseEndpoint is like ParseURL, but if unsigned is true it leaves the path unchanged.
func ParseEndpoint(text string, unsigned bool) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	// The URL is stored with its escapes, so the escaped form must be within the limit too.
	if len(text) > maxURL || err == nil && len(u.String()) > maxURL {
		return nil, errors.New("the URL is over 2,048 characters, with its %-escapes")
	}
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || strings.Contains(u.RawQuery, " ") {
		return nil, errors.New("it is not a URL like https://bot.example.com/path")
	}
	if u.Port() != "" {
		if port, err := strconv.ParseUint(u.Port(), 10, 16); err != nil || port == 0 {
			return nil, errors.New("the URL's port must be from 1 to 65535")
		}
	}
	u.Fragment, u.RawFragment = "", ""
	if unsigned {
		return u, nil
	}
	trim := func(path string) string {
		return strings.TrimRight(strings.TrimSuffix(strings.TrimRight(path, "/"), "/turn"), "/")
	}
	u.Path, u.RawPath = trim(u.Path), trim(u.RawPath)
	return u, nil
}

func joinPath(base *url.URL, name string) *url.URL {
	u := *base
	u.Path += "/" + name
	if u.RawPath != "" {
		u.RawPath += "/" + name
	}
	return &u
}
