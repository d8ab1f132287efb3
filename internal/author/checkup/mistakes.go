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

// signingInput holds everything that a signature is computed from.
type signingInput struct {
	key []byte
	// fields come before the body's digest in the signed text. timestamp is the request's, and may or may not be one of the fields.
	fields    []string
	timestamp string
	// body is decompressed, and raw is the body as it was sent.
	body, raw []byte
	digest    func(body []byte) string
	encode    func(mac []byte) string
}

func newSigningInput(secret string, body []byte, fields ...string) signingInput {
	return signingInput{key: []byte(secret), fields: fields, body: body, raw: body, digest: hexDigest, encode: hex.EncodeToString}
}

func hexDigest(body []byte) string {
	digest := sha256.Sum256(body)
	return hex.EncodeToString(digest[:])
}

// mistake is one way to compute a signature incorrectly. Its description must be able to follow "the bot".
type mistake struct {
	code, description, fix string
	apply                  func(*signingInput)
}

// scheme is how a bot signs, as the list of its mistakes. The empty scheme is the correct one.
type scheme []mistake

func (s scheme) sign(r signingInput) string {
	for _, mistake := range s {
		mistake.apply(&r)
	}
	mac := hmac.New(sha256.New, r.key)
	mac.Write([]byte(strings.Join(r.fields, ".") + "." + r.digest(r.body)))
	return r.encode(mac.Sum(nil))
}

var keyMistakes = []mistake{
	{
		"hex_key", "hex-decodes the secret", "Use the text of the secret, unchanged, as the HMAC key. Do not hex-decode it.",
		// Go's decoder keeps what comes before the first invalid character, as lenient decoders such as Node's do.
		func(r *signingInput) { r.key, _ = hex.DecodeString(string(r.key)) },
	},
	{
		"secret_newline", "has a newline at the end of its secret", "Trim the secret after reading it from a file.",
		func(r *signingInput) { r.key = slices.Concat(r.key, []byte("\n")) },
	},
	{
		"dev_secret", `uses the secret "dev" and not the one given`, "Start the bot with your secret and without dev mode, or check it with --secret dev.",
		func(r *signingInput) { r.key = []byte(signing.DevSecret) },
	},
}

var (
	noTimestamp = mistake{
		"no_timestamp", "leaves the timestamp out of the signed text",
		"A request's signed text is {match_id}.{turn}.{timestamp}.{sha256(body)}. Only a reply's has no timestamp.",
		func(r *signingInput) { r.fields = r.fields[:2] },
	}
	extraTimestamp = mistake{
		"reply_timestamp", "puts the timestamp into the signed text",
		"A reply's signed text is {match_id}.{turn}.{sha256(body)}. Only a request's has a timestamp.",
		func(r *signingInput) { r.fields = []string{r.fields[0], r.fields[1], r.timestamp} },
	}
	noDigest = mistake{
		"no_digest", "signs the body itself and not its digest", "End the signed text with the body's SHA-256, in lower-case hex.",
		func(r *signingInput) { r.digest = func(body []byte) string { return string(body) } },
	}
	signedCompressed = mistake{
		"signed_gzip", "signs the body after gzip", "Sign the body first, and compress it afterwards.",
		func(r *signingInput) { r.body = r.raw },
	}
	inBase64 = mistake{
		"base64_signature", "writes the signature in base64", "Write the HMAC as lower-case hex.",
		func(r *signingInput) { r.encode = base64.StdEncoding.EncodeToString },
	}
)

func reencoded(steps ...func([]byte) []byte) mistake {
	return mistake{
		"reencoded_body", "signs the body after re-encoding its JSON",
		"Hash the raw bytes. For a request, hash the body before you parse it. For a reply, hash exactly the bytes that you send.",
		func(r *signingInput) {
			for _, step := range steps {
				r.body = step(r.body)
			}
		},
	}
}

var bodyMistakes = []mistake{reencoded(compact), reencoded(spaced), reencoded(sortKeys), reencoded(sortKeys, spaced)}

var (
	requestSchemes = combine(keyMistakes, []mistake{noTimestamp, noDigest}, bodyMistakes)
	replySchemes   = combine(keyMistakes, []mistake{extraTimestamp, noDigest}, append([]mistake{signedCompressed}, bodyMistakes...), []mistake{inBase64})
)

// combine lists the schemes that have at most one mistake of each family, the simplest first.
func combine(families ...[]mistake) []scheme {
	schemes := []scheme{nil}
	for _, family := range families {
		for _, base := range schemes {
			for _, mistake := range family {
				schemes = append(schemes, append(slices.Clone(base), mistake))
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
	sorted, _ := json.Marshal(value) // This cannot fail for a value that came from JSON.
	return sorted
}
