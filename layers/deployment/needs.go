package deployment

// Needs is what a function may reach. Its role allows that, and no more.
type Needs uint

// The things that can be needed.
const (
	SQL Needs = 1 << iota
	// Keys is the master key, which opens bots' secrets.
	Keys
	PublicFiles
	PrivateFiles
	// Workflow is the right to start matches.
	Workflow
	// Alerts is the webhook, and Cloudflare's usage figures.
	Alerts
	// Callers is the key that shows a request to have come through the Worker.
	Callers
	HouseSecret
	// Model is the language model that writes commentary.
	Model
	// Settings is the Config.
	Settings
	// HostbotURL is where stored evolved bots are called.
	HostbotURL
)

// Has reports whether all of other is needed.
func (n Needs) Has(other Needs) bool { return n&other == other }

// Parameters are those that it takes to meet the needs.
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
