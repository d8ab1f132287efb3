// Package deployment names the parts of a cloud arena. Set-up, the stack and the functions meet only through these names.
package deployment

// What is made in the Cloudflare account. wrangler.toml has the same names.
const (
	Worker        = "acb"
	Database      = "acb"
	PublicBucket  = "acb-public"
	PrivateBucket = "acb-private"
)

// root holds all of the arena's SSM parameters.
const root = "/acb/"

// The plain parameters. Set-up writes the first three, and the stack the others.
const (
	ConfigParameter = root + "config"
	// ReserveParameter is "yes" if the account's quota lets each function reserve its concurrency, or else "no".
	ReserveParameter = root + "reserve-concurrency"
	// EmailParameter is where alarms go, or None.
	EmailParameter = root + "alarm-email"

	StateMachineParameter = root + "state-machine"
	// EndpointFolder has an Endpoint for each function URL.
	EndpointFolder  = root + "endpoints/"
	HostbotEndpoint = EndpointFolder + "hostbot"
)

// None stands for an empty value, which SSM cannot hold.
const None = "none"

// SecretFolder holds the SecureString parameters.
const SecretFolder = root + "secrets/"

// The secrets.
const (
	MasterKey = SecretFolder + "master-key"
	// SQLKey signs the tokens of the Worker's SQL route, and ClientKey those with which the Worker names a caller.
	SQLKey    = SecretFolder + "sql-key"
	ClientKey = SecretFolder + "client-key"
	// HouseKey is what each house bot's secret is derived from.
	HouseKey = SecretFolder + "house-key"
	// The Cloudflare API tokens, each as a Token.
	PublicToken  = SecretFolder + "public-bucket-token"
	PrivateToken = SecretFolder + "private-bucket-token"
	UsageToken   = SecretFolder + "usage-token"
	// AlertWebhook may be missing, and so may ModelConfig, which is a model.Config.
	ModelConfig  = SecretFolder + "model"
	AlertWebhook = SecretFolder + "alert-webhook"
)

// The environment of a Lambda.
const (
	// FunctionVariable tells the one binary which function it is.
	FunctionVariable = "ACB_FUNCTION"
	// StateMachineVariable is an ARN, for the functions that start matches.
	StateMachineVariable = "ACB_STATE_MACHINE"
)

// Endpoint is a function URL: a part of the API, a house bot, or with neither Paths nor Bot, hostbot.
type Endpoint struct {
	URL string `json:"url"`
	// Paths are such as "/api/status/{bot_id}".
	Paths []string `json:"paths,omitempty"`
	Bot   string   `json:"bot,omitempty"`
}

// Token is a Cloudflare API token.
type Token struct {
	ID    string `json:"id"`
	Value string `json:"value"`
}
