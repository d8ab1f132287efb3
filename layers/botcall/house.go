package botcall

// HouseBot is a bot that comes with the arena. Its name is unique across all games.
type HouseBot struct {
	Game, Name, Description string
	// Strategy is safe for concurrent use.
	Strategy Strategy
}

// House is a list of house bots.
type House []HouseBot

// Find returns the house bot with a name, and whether there is one.
func (h House) Find(name string) (HouseBot, bool) {
	for _, bot := range h {
		if bot.Name == name {
			return bot, true
		}
	}
	return HouseBot{}, false
}

// Forget frees what the house bots remember of a finished match. It is needed because the bot
// protocol has no message for the end of a match.
func (h House) Forget(matchID string) {
	for _, bot := range h {
		if memory, ok := bot.Strategy.(interface{ Forget(matchID string) }); ok {
			memory.Forget(matchID)
		}
	}
}

// Names returns the names of one game's house bots, or of all house bots if game is "".
func (h House) Names(game string) []string {
	var names []string
	for _, bot := range h {
		if game == "" || bot.Game == game {
			names = append(names, bot.Name)
		}
	}
	return names
}
