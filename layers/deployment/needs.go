package deployment

// Needs is the set of resources that a function uses. The function's IAM role allows access to
// those and to nothing else.
type Needs uint

// The resources that a function can need.
const (
	SQL Needs = 1 << iota
	// Keys is the master key, which decrypts bots' secrets.
	Keys
	PublicFiles
	PrivateFiles
	// Workflow is the permission to start matches.
	Workflow
	// Alerts is the webhook, and Cloudflare's usage figures.
	Alerts
	// Callers is the key that proves that a request came through the Worker.
	Callers
	HouseSecret
	// Model is the language model that writes commentary.
	Model
	// Settings is the Config.
	Settings
	// HostbotURL is the URL of the function that serves evolved bots from their stored WebAssembly modules.
	HostbotURL
)

// Has reports whether n includes everything in other.
func (n Needs) Has(other Needs) bool { return n&other == other }

// Parameters returns the names of the SSM parameters that a function with these needs must read.
func (n Needs) Parameters() (names []string) {
	for _, row := range []struct {
		need  Needs
		names []string
	}{
		{Settings, []string{ConfigParameter}},
		{SQL, []string{SQLKey}},
		{HostbotURL, []string{HostbotEndpoint}},
		{Keys, []string{MasterKey}},
		{PublicFiles, []string{PublicToken}},
		{PrivateFiles, []string{PrivateToken}},
		{Alerts, []string{AlertWebhook, UsageToken}},
		{Callers, []string{ClientKey}},
		{Model, []string{ModelConfig}},
		{HouseSecret, []string{HouseKey}},
	} {
		if n.Has(row.need) {
			names = append(names, row.names...)
		}
	}
	return names
}
