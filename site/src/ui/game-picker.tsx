import type { VNode } from "preact";
import { gameNamed, gameQuery } from "../data/games";
import { GAMES, type Game } from "../generated/games";
import { setQuery } from "../router";
import { Segments } from "./segments";

/** Keeps the game in the address. The query keys in `forget` are removed when the game changes. */
export function GamePicker({ game, forget = [] }: { game: Game; forget?: string[] }): VNode {
  const choose = (name: string): void =>
    setQuery({ ...Object.fromEntries(forget.map((key) => [key, ""])), game: gameQuery(gameNamed(name)) });
  return (
    <Segments
      label="Game"
      options={GAMES.map(({ name, title }) => [name, title])}
      value={game.name}
      onChange={choose}
    />
  );
}
