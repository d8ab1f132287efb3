import { GAMES, type Game } from "../generated/games";

export function gameNamed(name: string | null | undefined): Game {
  return GAMES.find((game) => game.name === name) ?? GAMES[0];
}

/** The value of `?game=`, which the default game goes without. */
export function gameQuery(game: Game): string {
  return game === GAMES[0] ? "" : game.name;
}

/** A page's address for a game, with more of a query if it is given. */
export function gameLink(path: string, game: Game, query: Record<string, string> = {}): string {
  const text = String(new URLSearchParams({ ...(gameQuery(game) && { game: game.name }), ...query }));
  return text ? `${path}?${text}` : path;
}
