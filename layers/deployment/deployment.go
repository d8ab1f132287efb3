// Package deployment defines the names that the parts of a cloud arena share: Cloudflare resources, parameters in AWS
// Systems Manager (SSM), and environment variables. Set-up, the AWS stack and the functions find each other's resources
// only by these names. Config is the arena's stored configuration, and Needs lists what one function may access.
package deployment

// The names of the resources in the Cloudflare account. wrangler.toml has the same names.
const (
	Worker        = "acb"
	Database      = "acb"
	PublicBucket  = "acb-public"
	PrivateBucket = "acb-private"
)

// root is the prefix of all of the arena's SSM parameters.
const root = "/acb/"

// The unencrypted parameters. Set-up writes the first three, and the stack writes the others.
const (
	ConfigParameter = root + "config"
	// ReserveParameter is "yes" if the account's quota lets each function reserve its concurrency, or else "no".
	ReserveParameter = root + "reserve-concurrency"
	// EmailParameter is the address that alarms are sent to, or None.
	EmailParameter = root + "alarm-email"

	StateMachineParameter = root + "state-machine"
	// EndpointFolder has an Endpoint for each function URL.
	EndpointFolder  = root + "endpoints/"
	HostbotEndpoint = EndpointFolder + "hostbot"
)

// None is stored in place of an empty value, which SSM does not allow.
const None = "none"

// SecretFolder holds the SecureString parameters.
const SecretFolder = root + "secrets/"

// The secrets.
const (
	MasterKey = SecretFolder + "master-key"
	// SQLKey signs the tokens for the Worker's SQL route. ClientKey signs the tokens in which the
	// Worker states a caller's address.
	SQLKey    = SecretFolder + "sql-key"
	ClientKey = SecretFolder + "client-key"
	// HouseKey is the key from which each house bot's secret is derived.
	HouseKey = SecretFolder + "house-key"
	// The Cloudflare API tokens, each as a Token.
	PublicToken  = SecretFolder + "public-bucket-token"
	PrivateToken = SecretFolder + "private-bucket-token"
	UsageToken   = SecretFolder + "usage-token"
	// ModelConfig holds a model.Config. It and AlertWebhook are optional.
	ModelConfig  = SecretFolder + "model"
	AlertWebhook = SecretFolder + "alert-webhook"
)

// The environment variables of a Lambda.
const (
	// FunctionVariable selects the function to run, because all Lambdas share one binary.
	FunctionVariable = "ACB_FUNCTION"
	// StateMachineVariable is the state machine's ARN, for the functions that start matches.
	StateMachineVariable = "ACB_STATE_MACHINE"
)

// Endpoint describes a Lambda function URL. It is a part of the API if Paths is set, a house
// bot if Bot is set, and otherwise the hostbot function.
type Endpoint struct {
	URL string `json:"url"`
	// Paths are route patterns, such as "/api/status/{bot_id}".
	Paths []string `json:"paths,omitempty"`
	Bot   string   `json:"bot,omitempty"`
}

// Token is a Cloudflare API token.
type Token struct {
	ID    string `json:"id"`
	Value string `json:"value"`
}
