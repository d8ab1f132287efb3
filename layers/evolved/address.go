// Package evolved has the rules that the arena and the evolver share about evolved bots: their names, their
// URLs, where their files are stored, and how many may be on the ladder (docs/operators/evolved-bots.md).
//
// An evolved bot is one that the evolver wrote. A host is the server that runs it. That is either the
// hostbot function, which runs the bot from a stored WebAssembly module, or the evolver's own server.
package evolved

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/aicodebattle/acb/layers/store"
)

var reserved = regexp.MustCompile(`(?i)^evo-[a-z0-9]+-g\d+(-|$)`)

// Reserved reports whether a name has the form of an evolved bot's name. Users may not register such a name.
func Reserved(name string) bool { return reserved.MatchString(name) }

// Stored is the placeholder URL of a bot that hostbot runs from a stored module. The real URL
// is worked out when the bot is called. Users cannot register this URL.
const Stored = "hostbot:"

// AtEvolver reports whether a bot is served by the evolver's own server, and so plays only
// while the evolver runs. The bot's URL is then the URL of that server.
func AtEvolver(bot *store.Bot) bool { return bot.Kind == store.Evolved && bot.URL != Stored }

// The folders in the private store for modules and for their machine code. Machine code can always be compiled again.
const (
	ModuleFolder = "modules/"
	CodeFolder   = "compiled/"
)

// ModuleKey returns the key of a bot's WebAssembly module.
func ModuleKey(botID string) string { return ModuleFolder + botID + ".wasm" }

// CodeKey returns the key of the machine code that was compiled from a bot's module.
func CodeKey(botID string) string { return CodeFolder + botID + ".sealed" }

// Folder is the first path segment in the URL of every evolved bot.
const Folder = "hostbot"

var intoPath, outOfPath = strings.NewReplacer("+", "-", "/", "_"), strings.NewReplacer("-", "+", "_", "/")

// URL returns a bot's base URL on a host. The path contains the bot's encrypted secret, so a host
// that has the master key needs no database, and can reject an unauthorised call without a look-up.
func URL(host string, bot *store.Bot) string {
	return strings.Join([]string{strings.TrimSuffix(host, "/"), Folder, bot.ID, intoPath.Replace(bot.SealedSecret)}, "/")
}

// Call is the parsed path of a request to a host. SealedSecret is the bot's encrypted secret,
// and Route is "/health" or "/turn".
type Call struct{ BotID, SealedSecret, Route string }

// ParsePath parses the path of a request to a URL that URL made. It reads from the end,
// because a proxy may have added a prefix.
func ParsePath(path string) (_ Call, ok bool) {
	parts := strings.Split(path, "/")
	parts = parts[max(len(parts)-4, 0):]
	if len(parts) < 4 || parts[0] != Folder {
		return Call{}, false
	}
	return Call{parts[1], outOfPath.Replace(parts[2]), "/" + parts[3]}, true
}

// OwnArena is a placeholder for the URL of `acb serve` when that is the host. The real URL is
// not stored, because its port may change and each worker may reach it by a different name.
const OwnArena = "http://" + ownName

const ownName = "arena.invalid"

// Direct returns a transport for calls to the operator's own servers. It applies no outbound policy.
func Direct() *http.Transport {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost, transport.DisableCompression = MaxActive, true
	return transport
}

// Via returns a transport that sends calls for OwnArena to the URL arena, and all other calls to next.
func Via(arena *url.URL, next http.RoundTripper) http.RoundTripper { return via{arena, Direct(), next} }

type via struct {
	arena        *url.URL
	direct, next http.RoundTripper
}

func (v via) RoundTrip(request *http.Request) (*http.Response, error) {
	call, ok := ParsePath(request.URL.Path)
	if !ok || request.URL.Host != ownName || strings.Contains(request.URL.Path, "..") {
		return v.next.RoundTrip(request)
	}
	sent := request.WithContext(request.Context())
	sent.URL = v.arena.JoinPath(Folder, call.BotID, intoPath.Replace(call.SealedSecret), call.Route)
	sent.URL.Path = "/" + strings.TrimPrefix(sent.URL.Path, "/")
	return v.direct.RoundTrip(sent)
}
