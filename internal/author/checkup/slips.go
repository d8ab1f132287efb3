package checkup

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/layers/signing"
)

// recipe is all that goes into a signature.
type recipe struct {
	key []byte
	// fields come before the body's digest. timestamp is the request's, whether among them or not.
	fields    []string
	timestamp string
	// packed is the body as it travelled.
	body, packed []byte
	digest       func(body []byte) string
	encode       func(mac []byte) string
}

func newRecipe(secret string, body []byte, fields ...string) recipe {
	return recipe{key: []byte(secret), fields: fields, body: body, packed: body, digest: hexDigest, encode: hex.EncodeToString}
}

func hexDigest(body []byte) string {
	digest := sha256.Sum256(body)
	return hex.EncodeToString(digest[:])
}

// slip is one way to get a signature wrong.
type slip struct {
	code, habit, mend string
	apply             func(*recipe)
}

// scheme is how a bot signs. The empty one is the protocol's.
type scheme []slip

func (s scheme) sign(r recipe) string {
	for _, slip := range s {
		slip.apply(&r)
	}
	mac := hmac.New(sha256.New, r.key)
	mac.Write([]byte(strings.Join(r.fields, ".") + "." + r.digest(r.body)))
	return r.encode(mac.Sum(nil))
}

var keySlips = []slip{
	{
		"hex_key", "hex-decodes the secret", "Key the HMAC with the text of the secret, as it is. Do not hex-decode it.",
		// Lenient decoders, Node's for one, keep what comes before the first odd character, and so does Go's.
		func(r *recipe) { r.key, _ = hex.DecodeString(string(r.key)) },
	},
	{
		"secret_newline", "has a line end on its secret", "Trim the secret after reading it from a file.",
		func(r *recipe) { r.key = slices.Concat(r.key, []byte("\n")) },
	},
	{
		"dev_secret", `uses the secret "dev" and not the one given`, "Start the bot with your secret and out of dev mode, or check it with --secret dev.",
		func(r *recipe) { r.key = []byte(signing.DevSecret) },
	},
}

var (
	noTimestamp = slip{
		"no_timestamp", "leaves the timestamp out of the signed text",
		"A request's signed text is {match_id}.{turn}.{timestamp}.{sha256(body)}. Only a reply's has no timestamp.",
		func(r *recipe) { r.fields = r.fields[:2] },
	}
	extraTimestamp = slip{
		"reply_timestamp", "puts the timestamp into the signed text",
		"A reply's signed text is {match_id}.{turn}.{sha256(body)}. Only a request's has a timestamp.",
		func(r *recipe) { r.fields = []string{r.fields[0], r.fields[1], r.timestamp} },
	}
	noDigest = slip{
		"no_digest", "signs the body itself and not its digest", "End the signed text with the body's SHA-256, in lower-case hex.",
		func(r *recipe) { r.digest = func(body []byte) string { return string(body) } },
	}
	signedPacked = slip{
		"signed_gzip", "signs the body after gzip", "Sign the body first, and pack it afterwards.",
		func(r *recipe) { r.body = r.packed },
	}
	inBase64 = slip{
		"base64_signature", "writes the signature in base64", "Write the HMAC as lower-case hex.",
		func(r *recipe) { r.encode = base64.StdEncoding.EncodeToString },
	}
)

func reencoded(steps ...func([]byte) []byte) slip {
	return slip{
		"reencoded_body", "signs the body after re-encoding its JSON",
		"Hash the raw bytes: a request's before you parse them, and the very ones that you send as the reply.",
		func(r *recipe) {
			for _, step := range steps {
				r.body = step(r.body)
			}
		},
	}
}

var bodySlips = []slip{reencoded(compact), reencoded(spaced), reencoded(sortKeys), reencoded(sortKeys, spaced)}

var (
	requestSchemes = combine(keySlips, []slip{noTimestamp, noDigest}, bodySlips)
	replySchemes   = combine(keySlips, []slip{extraTimestamp, noDigest}, append([]slip{signedPacked}, bodySlips...), []slip{inBase64})
)

// combine lists the schemes that have at most one slip of each family, the simplest first.
func combine(families ...[]slip) []scheme {
	schemes := []scheme{nil}
	for _, family := range families {
		for _, base := range schemes {
			for _, slip := range family {
				schemes = append(schemes, append(slices.Clone(base), slip))
			}
		}
	}
	slices.SortStableFunc(schemes, func(a, b scheme) int { return len(a) - len(b) })
	return schemes
}

func compact(body []byte) []byte {
	var out bytes.Buffer
	if json.Compact(&out, body) != nil {
		return body
	}
	return out.Bytes()
}

var stringOrSeparator = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[,:]`)

// spaced writes JSON as Python does by default.
func spaced(body []byte) []byte {
	return stringOrSeparator.ReplaceAllFunc(compact(body), func(token []byte) []byte {
		if len(token) == 1 {
			return []byte{token[0], ' '}
		}
		return token
	})
}

func sortKeys(body []byte) []byte {
	var value any
	if json.Unmarshal(body, &value) != nil {
		return body
	}
	sorted, _ := json.Marshal(value) // What was just read can be written.
	return sorted
}
