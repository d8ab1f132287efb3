package feedback

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	link         = regexp.MustCompile(`https?://[^\s"'<>]+\.\w|www\.\w|\b(t\.me|wa\.me|bit\.ly|discord\.gg)/|\w\.(com|net|ru|xyz|top|shop|biz)(/|\s|$)`)
	salesPhrases = regexp.MustCompile(`\b(viagra|cialis|casino|porn|onlyfans|forex|airdrop|buy now|click here|free money|free (crypto|bitcoin)|work from home|promo code)\b`)
)

// spamSign names what makes a text look like spam, or is empty. It accepts doubtful notes, because an operator can delete them.
func spamSign(text string) string {
	// Spammers evade filters with look-alike letters and invisible characters, so normalize the former and remove the latter.
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(text))
	words, distinct := strings.Fields(text), map[string]bool{}
	for _, word := range words {
		distinct[word] = true
	}
	switch {
	case link.MatchString(text):
		return "a link"
	case salesPhrases.MatchString(text):
		return "a sales pitch"
	case len(words) >= 12 && len(distinct) == 1:
		return "one word over and over"
	}
	return ""
}
