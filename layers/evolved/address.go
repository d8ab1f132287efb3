// Package evolved is what the arena and the evolver agree on about bred bots: their names,
// where they are called, where their modules are kept, and how many may play (docs/operators/evolved-bots.md).
package evolved

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/aicodebattle/acb/layers/store"
)

var reserved = regexp.MustCompile(`(?i)^evo-[a-z0-9]+-g\d+(-|$)`)

// Reserved reports whether a name has the look of an evolved bot's, which no owner may take.
func Reserved(name string) bool { return reserved.MatchString(name) }

// Stored is the URL of a bot whose module hostbot serves, wherever that is now. No owner can register it.
const Stored = "hostbot:"

// AtEvolver reports whether a bot plays only while the evolver runs. Its URL is that of the evolver's host.
func AtEvolver(bot *store.Bot) bool { return bot.Kind == store.Evolved && bot.URL != Stored }

// The folders of the private store. A module's machine code can always be made again.
const (
	ModuleFolder = "modules/"
	CodeFolder   = "compiled/"
)

// ModuleKey is where a bot's WebAssembly is kept.
func ModuleKey(botID string) string { return ModuleFolder + botID + ".wasm" }

// CodeKey is where its machine code is kept.
func CodeKey(botID string) string { return CodeFolder + botID + ".sealed" }

// Folder begins the path of every evolved bot.
const Folder = "hostbot"

var intoPath, outOfPath = strings.NewReplacer("+", "-", "/", "_"), strings.NewReplacer("-", "+", "_", "/")

// URL is a bot's base URL at a host. It carries the sealed secret, so that a host which has
// the master key needs no database, and can turn a stranger away without any look-up.
func URL(host string, bot *store.Bot) string {
	return strings.Join([]string{strings.TrimSuffix(host, "/"), Folder, bot.ID, intoPath.Replace(bot.SealedSecret)}, "/")
}

// Call is what the path of a request to a host says. Route is "/health" or "/turn".
type Call struct{ BotID, SealedSecret, Route string }

// ParsePath undoes URL. It reads from the end, as a proxy may have left a prefix of its own.
func ParsePath(path string) (_ Call, ok bool) {
	parts := strings.Split(path, "/")
	if parts = parts[max(len(parts)-4, 0):]; len(parts) < 4 || parts[0] != Folder {
		return Call{}, false
	}
	return Call{parts[1], outOfPath.Replace(parts[2]), "/" + parts[3]}, true
}

// OwnArena stands for `acb serve` as a host. Its port may change, and each worker knows it by another name.
const OwnArena = "http://" + ownName

const ownName = "arena.invalid"

// Direct calls the operator's own servers, to which no outbound policy applies.
func Direct() *http.Transport {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost, transport.DisableCompression = MaxActive, true
	return transport
}

// Via sends the calls for OwnArena to that arena, and all others to next.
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
