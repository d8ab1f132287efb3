package site

import (
	"net/http"
	"slices"
	"strings"
)

// This file reads the part of Cloudflare's _headers and _redirects formats that the site uses.

// pattern is a path's segments. ":name" stands for any one, and a final "*" for the rest.
type pattern []string

func parsePattern(text string) pattern { return strings.Split(text, "/") }

func (p pattern) matches(route string) bool {
	segments := strings.Split(route, "/")
	for i, want := range p {
		switch {
		case i >= len(segments):
			return false
		case want == "*":
			return true
		case segments[i] != want && (!strings.HasPrefix(want, ":") || segments[i] == ""):
			return false
		}
	}
	return len(segments) == len(p)
}

func matchesAny(patterns []pattern, route string) bool {
	return slices.ContainsFunc(patterns, func(p pattern) bool { return p.matches(route) })
}

func parsePages(redirects string) []pattern {
	var pages []pattern
	for line := range strings.Lines(redirects) {
		if strings.HasPrefix(line, "/") {
			pages = append(pages, parsePattern(strings.Fields(line)[0]))
		}
	}
	return pages
}

// headerRule adds one header to the paths that match, or removes it if it has no value.
type headerRule struct {
	paths       pattern
	name, value string
}

func parseHeaders(text string) []headerRule {
	var rules []headerRule
	var paths pattern
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == '#':
		case line[0] == '/':
			paths = parsePattern(line)
		default:
			name, value, _ := strings.Cut(strings.TrimPrefix(line, "! "), ": ")
			rules = append(rules, headerRule{paths, name, value})
		}
	}
	return rules
}

func applyHeaders(header http.Header, rules []headerRule, route string) {
	for _, rule := range rules {
		switch {
		case !rule.paths.matches(route):
		case rule.value == "":
			header.Del(rule.name)
		default:
			header.Add(rule.name, rule.value)
		}
	}
}
