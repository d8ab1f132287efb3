import { fetchFile, paths } from "../data/fetch";
import { Problem } from "../data/problem";
import { RENDERERS } from "../games/renderers";
import { faultsOf } from "./calls";
import { readJson } from "./read";
import { parseReplay, type Replay } from "./replay";
import type { MatchEvent, Scene } from "./scene";
import { parseStory, type Story } from "./story";

/** A replay that is ready to be played. */
export interface Show {
  replay: Replay;
  turns: number;
  scene: Scene;
  /** The game's events and the bots' failures, by turn. */
  events: MatchEvent[];
  story: Story;
  /** Set if the encoding of the file had to be guessed. */
  warning?: string;
}

export async function openReplay(file: unknown): Promise<Show> {
  const { replay, turns } = parseReplay(file);
  const load = RENDERERS.get(replay.game);
  if (!load) {
    throw new Problem(
      "This game cannot be shown here",
      `The replay is of “${replay.game.slice(0, 40)}”, and this viewer draws ${[...RENDERERS.keys()].join(", ")}.`,
    );
  }
  const scene = (await load()).default(replay, turns);
  const events = [...replay.calls.flatMap(faultsOf), ...scene.events].sort((a, b) => a.turn - b.turn);
  const story = parseStory(file, turns.length, replay.players.length);
  return { replay, turns: turns.length, scene, events, story };
}

export async function openFile(file: Blob): Promise<Show> {
  let warning: string | undefined;
  const json = await readJson(file.stream(), (text) => {
    warning = text;
  });
  return { ...(await openReplay(json)), warning };
}

export async function openPublished(matchId: string, signal: AbortSignal, cache?: RequestCache): Promise<Show> {
  const response = await fetchFile(paths.replay(matchId), signal, cache);
  return openReplay(await readJson(response.body ?? new Blob().stream()));
}
