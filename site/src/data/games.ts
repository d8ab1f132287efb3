import { GAMES, type Game } from "../generated/games";

export function gameNamed(name: string | null | undefined): Game {
  return GAMES.find((game) => game.name === name) ?? GAMES[0];
}

/** The value of `?game=`, which is empty for the default game. */
export function gameQuery(game: Game): string {
  return game === GAMES[0] ? "" : game.name;
}

/** A page's address for a game, with any other query parameters. */
export function gameLink(path: string, game: Game, query: Record<string, string> = {}): string {
  const text = String(new URLSearchParams({ ...(gameQuery(game) && { game: game.name }), ...query }));
  return text ? `${path}?${text}` : path;
}
