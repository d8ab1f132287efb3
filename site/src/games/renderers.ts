import { GAMES } from "../generated/games";
import type { Renderer } from "../viewer/scene";

const modules = import.meta.glob<{ default: Renderer }>("./*/renderer.ts");

/** Loads each game's renderer, by the game's name. A renderer is fetched only when a replay needs it. */
export const RENDERERS = new Map(GAMES.map(({ name }) => [name, modules[`./${name}/renderer.ts`]]));
