// Package registry has the test that walks the list of games in layers/games. It checks each thing that a game
// needs and that cannot be derived from that list, and its failures say what to add.
package registry
