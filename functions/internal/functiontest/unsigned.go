package functiontest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/aicodebattle/acb/layers/signing"
)

// UnsignedPath is the path and query of an UnsignedBot's URL.
const UnsignedPath = "/fn/turn/?key=1"

// UnsignedBot is a user's bot for the game cube, whose calls have no signature.
// It checks that each call is an unsigned POST to its exact URL.
type UnsignedBot struct {
	*BotServer
	// Token is the ownership token that it returns: in a header if TokenInHeader is set, and otherwise in the body.
	Token         string
	TokenInHeader bool
	arena         *Arena
}

// RegisterUnsigned serves and registers an UnsignedBot, and gives it its token. It is pending until Verify.
func (a *Arena) RegisterUnsigned(name string) *UnsignedBot {
	a.Helper()
	bot := &UnsignedBot{BotServer: a.ServeBot(name), arena: a}
	bot.URL += UnsignedPath
	bot.Handler = bot.serve
	registered := a.Call("POST /api/register", "", obj{"name": name, "endpoint_url": bot.URL, "owner": "Ada", "game": "cube"}).Expect(201)
	bot.ID = registered["bot_id"].(string)
	bot.Secret = registered["shared_secret"].(string)
	bot.Token = registered["ownership_token"].(string)
	return bot
}

// Verify calls the API's verify route as the bot's owner.
func (b *UnsignedBot) Verify() Reply {
	b.arena.Helper()
	return b.arena.Call("POST /api/verify", b.Secret, obj{"bot_id": b.ID})
}

func (b *UnsignedBot) serve(w http.ResponseWriter, r *http.Request) {
	a := b.arena
	body, _ := io.ReadAll(r.Body)
	var sent struct{ CurrentPlayer struct{ URL string } }
	a.Must(json.Unmarshal(body, &sent))
	a.Equal([]string{r.Method, r.URL.RequestURI(), r.Header.Get(signing.HeaderSignature)}, []string{"POST", UnsignedPath, ""})
	a.Equal(strings.HasSuffix(sent.CurrentPlayer.URL, ".example"+UnsignedPath), true)
	inBody := b.Token
	if b.TokenInHeader {
		w.Header().Set(signing.HeaderToken, b.Token)
		inBody = ""
	}
	// This game ignores the status.
	w.WriteHeader(http.StatusTeapot)
	fmt.Fprintf(w, `[{"task":"NOOP","token":%q}]`, inBody)
}
