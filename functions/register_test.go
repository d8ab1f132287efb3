package functions_test

import (
	"fmt"
	"maps"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/signing"
)

func TestTheOpenAPIFileHasEveryRouteAndNoOther(t *testing.T) {
	var served, documented []string
	for _, f := range functions.Table() {
		served = append(served, f.Routes()...)
	}
	document, _ := apiDocument()
	for path, item := range document.Paths.Map() {
		for method := range item.Operations() {
			documented = append(documented, method+" "+path)
		}
	}
	slices.Sort(served)
	slices.Sort(documented)
	newWorld(t).equal(served, documented)
}

func TestTheArenasSecretNeedsVerify(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "one", "two")
	bot := w.host("late")
	answer := w.call("POST /api/register", "", obj{"name": " Late-1 ", "endpoint_url": " https://late.example/turn/ ", "owner": " 山田 "}).
		says(201, "pending", "not_verified")
	id, secret := answer["bot_id"].(string), answer["shared_secret"].(string)
	w.run("healthcheck")
	w.round()
	w.equal([]any{bot.calls.Load(), len(readFile[published.Directory](w, "data/bots/index.json").Bots)}, []int{0, 2})

	w.call("POST /api/verify", secret, obj{"bot_id": id}).says(200, "pending", "status")
	bot.secret = secret
	w.call("POST /api/verify", secret, obj{"bot_id": id}).says(200, "active")
	w.round()
	profile := readFile[published.Profile](w, published.ProfileKey(id))
	w.equal([]any{profile.Name, profile.Owner, profile.Games, len(profile.Matches), profile.Latency.Answered}, []any{"Late-1", "山田", 1, 1, 500})

	everything := fmt.Sprint(w.public.snapshot("data/"), w.log.String(), w.bot(id).SealedSecret, w.call("GET /api/status/"+id, "", nil).Body)
	if strings.Contains(everything, secret) || strings.Contains(everything, "late.example") {
		t.Error("the secret or the URL got out")
	}
}

func TestVerifyNamesEachFault(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	signed := func(bot *outsideBot, body string) http.HandlerFunc {
		return func(out http.ResponseWriter, r *http.Request) {
			out.Header().Set(signing.HeaderSignature, signing.Reply(bot.secret, r.Header.Get(signing.HeaderMatchID), "0", []byte(body)))
			fmt.Fprint(out, body)
		}
	}
	for want, answer := range map[string]func(*outsideBot) http.HandlerFunc{
		"status":        func(*outsideBot) http.HandlerFunc { return failTurns },
		"health status": func(*outsideBot) http.HandlerFunc { return http.NotFound },
		"signature":     func(*outsideBot) http.HandlerFunc { return signed(&outsideBot{}, `{"moves":[]}`) },
		"json":          func(bot *outsideBot) http.HandlerFunc { return signed(bot, `<html>`) },
		"schema":        func(bot *outsideBot) http.HandlerFunc { return signed(bot, `{}`) },
	} {
		bot := w.host(strings.ReplaceAll(want, " ", "-"))
		bot.answer = answer(bot)
		w.call("POST /api/register", "", obj{"name": bot.name, "endpoint_url": bot.url, "owner": "Ada", "secret": bot.secret}).
			says(201, strings.Fields("pending "+want)...)
	}
}

func TestBadRegistrationsNameTheirField(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "hunter")
	register := func(change obj) reply {
		form := obj{"name": "good", "endpoint_url": "https://good.example", "owner": "Ada"}
		maps.Copy(form, change)
		return w.call("POST /api/register", "", form)
	}
	for field, values := range map[string][]any{
		"name":        {"", "ab", strings.Repeat("a", 33), "a b c", "a_b", "bót", 7},
		"owner":       {" ", strings.Repeat("é", 65), "a\x00b", "a\nb", obj{}},
		"description": {strings.Repeat("é", 501), "\x1b[2J"},
		"secret":      {"dev", strings.Repeat("g", 64), strings.Repeat("a", 63)},
		"game":        {"chess"},
		"dialect":     {"deep"},
		"endpoint_url": {
			"", "good.example", "ftp://good.example", "house:hunter", "exec:sh", "http://good.example", "https://127.0.0.1", "https://[::1]",
			"https://[::ffff:10.0.0.1]", "https://localhost", "https://2130706433", "https://good.example/" + strings.Repeat("a", 2048),
		},
	} {
		for _, value := range values {
			register(obj{field: value}).refuses(400, "invalid_field", field)
		}
	}
	register(obj{"name": "HUNTER"}).refuses(409, "name_taken", "name")
	register(obj{"description": strings.Repeat("a", 64<<10)}).refuses(413, "too_large", nil)
	for _, body := range []string{"", "{", "[]", "null", `{"name":"abc"} x`, "name=abc"} {
		w.call("POST /api/register", "", body).refuses(400, "invalid_json", nil)
	}
	w.call("GET /api/register", "", nil).refuses(405, "wrong_method", nil)
	w.call("GET /api/nothing", "", nil).refuses(404, "not_found", nil)
	w.call("GET /api/x/../status/hunter", "", nil).refuses(404, "not_found", nil)

	register(obj{"owner": strings.Repeat("é", 64), "description": "two\r\nlines", "game": " Grid ", "dialect": "nested", "extra": 1}).is(201)
	for name, savedAs := range map[string]encoding.Encoding{
		"marked": unicode.UTF8BOM, "windows": charmap.Windows1252, "wide": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	} {
		body, _ := savedAs.NewEncoder().String(`{"owner":"Zoë","endpoint_url":"https://good.example","name":"` + name + "\"}\r\n")
		w.call("POST /api/register", "", body).is(201)
		w.equal(w.bot(name).Owner, "Zoë")
	}
}

func TestAnEndpointHoldsThreeBotsHoweverItIsSpelt(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	first := w.join("shared")
	register := func(name, url string) reply {
		return w.call("POST /api/register", "", obj{"name": name, "endpoint_url": url, "owner": "Ada", "secret": first.secret})
	}
	register("second", "https://SHARED.example:443/").says(201, "active")
	register("third", "https://shared.example?n=3").says(201, "active")
	register("fourth", "https://shared.example/turn#4").says(201, "pending", "endpoint_full")
	mover := w.join("mover")
	w.servers["shared.example"] = mover
	w.call("POST /api/update", mover.secret, obj{"bot_id": mover.id, "endpoint_url": first.url}).says(200, "pending", "endpoint_full")

	w.call("POST /api/rotate-key", first.secret, obj{"bot_id": first.id, "retire": true}).is(200)
	w.call("POST /api/verify", mover.secret, obj{"bot_id": mover.id}).says(200, "active")
}

func TestWritesAreLimitedByAddress(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.CallsPerMinute, w.BotsPerHour = 3, 2
	from := func(address, name string) reply {
		return w.callAs(arena.Client{Address: netip.MustParseAddr(address)}, "POST /api/register", "", obj{"name": name, "endpoint_url": "https://a.example", "owner": "Ada"})
	}
	from("2001:db8::1", "one").is(201)
	from("2001:db8::2", "two").is(201)
	w.equal(from("2001:db8::3", "three").Header().Get("Retry-After"), "3600")
	w.pass(20 * time.Second)
	w.equal(from("2001:db8::4", "").Header().Get("Retry-After"), "40")
	from("2001:db8:0:1::1", "three").is(201)
	w.pass(time.Hour)
	from("2001:db8::1", "four").is(201)
}
