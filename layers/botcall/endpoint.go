package botcall

import (
	"errors"
	"net/url"
	"strconv"
	"strings"
)

// maxURL is the length of the longest bot URL.
const maxURL = 2048

// ParseURL reads a bot's base URL, also one that was pasted with /turn on its end.
// Its errors do not quote the URL, which may hold a key.
func ParseURL(text string) (*url.URL, error) { return ParseEndpoint(text, false) }

// ParseEndpoint is ParseURL, except that it leaves the path of an unsigned bot as it is.
func ParseEndpoint(text string, unsigned bool) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	// It is stored with its escapes, and must be read again in that form.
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

func below(base *url.URL, name string) *url.URL {
	u := *base
	u.Path += "/" + name
	if u.RawPath != "" {
		u.RawPath += "/" + name
	}
	return &u
}
