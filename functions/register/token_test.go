package register_test

import (
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/signing"
)

func TestAnUnsignedBotMustReturnItsOwnToken(t *testing.T) {
	t.Parallel()
	bot := functiontest.New(t).RegisterUnsigned("plain")
	own := bot.Token
	bot.Token = signing.Token("another owner's")
	bot.Verify().ExpectVerdict(200, "pending", "token")
	bot.Token = own
	bot.Verify().ExpectVerdict(200, "active")
}

func TestAVerifiedUnsignedBotNoLongerNeedsItsToken(t *testing.T) {
	t.Parallel()
	bot := functiontest.New(t).RegisterUnsigned("plain")
	bot.Verify().ExpectVerdict(200, "active")
	bot.Token = ""
	bot.Verify().ExpectVerdict(200, "active")
}

func TestAnUnsignedBotThatMovesMustReturnItsTokenAgain(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	bot := a.RegisterUnsigned("plain")
	bot.Verify().ExpectVerdict(200, "active")
	bot.Token = ""
	a.Servers["moved.example"] = bot.BotServer
	update(a, bot.BotServer, obj{"endpoint_url": "https://moved.example" + functiontest.UnsignedPath}).ExpectVerdict(200, "pending", "token")
	bot.Token = a.Call("GET /api/status/plain", bot.Secret, nil).Expect(200)["ownership_token"].(string)
	bot.TokenInHeader = true
	bot.Verify().ExpectVerdict(200, "active")
}

func TestAnUnsignedBotThatIsDownStaysPending(t *testing.T) {
	t.Parallel()
	bot := functiontest.New(t).RegisterUnsigned("plain")
	bot.Down = true
	bot.Verify().ExpectVerdict(200, "pending", botcall.Unreachable)
}
