package botcall

// HouseBot is one of the arena's own bots. Its name is unique across games.
type HouseBot struct {
	Game, Name, Description string
	// Strategy is safe for concurrent use.
	Strategy Strategy
}

// House is a list of house bots.
type House []HouseBot

// Find looks a house bot up by name.
func (h House) Find(name string) (HouseBot, bool) {
	for _, bot := range h {
		if bot.Name == name {
			return bot, true
		}
	}
	return HouseBot{}, false
}

// Forget frees what the house bots remember of a match that is over. The protocol itself never tells them.
func (h House) Forget(matchID string) {
	for _, bot := range h {
		if memory, ok := bot.Strategy.(interface{ Forget(matchID string) }); ok {
			memory.Forget(matchID)
		}
	}
}

// Names lists the house bots of one game, or of all for "".
func (h House) Names(game string) []string {
	var names []string
	for _, bot := range h {
		if game == "" || bot.Game == game {
			names = append(names, bot.Name)
		}
	}
	return names
}
