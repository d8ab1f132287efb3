import { GAMES, type Game } from "../generated/games";
import type { Directory, Leaderboard, MatchList, Rivalries } from "../generated/published";
import { Problem } from "./problem";

const listsOf = (game: Game): string => (game === GAMES[0] ? "/data" : `/data/${game.name}`);

export const paths = {
  matchPage: (page: number, game: Game): string => `${listsOf(game)}/matches/index-${page}.json`,
  profile: (id: string): string => `/data/bots/${encodeURIComponent(id)}.json`,
  match: (id: string): string => `/data/matches/${encodeURIComponent(id)}.json`,
  feedback: (id: string): string => `/data/feedback/${encodeURIComponent(id)}.json`,
  replay: (id: string): string => `/replays/${encodeURIComponent(id)}.json.gz`,
};

export function unreachable(): Problem {
  return new Problem("The arena cannot be reached", "Check your connection, and that the arena is running.");
}

export async function fetchFile(path: string, signal?: AbortSignal, cache?: RequestCache): Promise<Response> {
  const response = await fetch(path, { signal, cache }).catch(() => Promise.reject(unreachable()));
  if (response.status === 404) throw new Problem("Not found", `The arena has no ${path}.`, true);
  if (response.ok) return response;
  throw new Problem("The arena is having trouble", `It answered ${response.status} for ${path}. Try again shortly.`);
}

export async function fetchJson<T>(path: string, signal?: AbortSignal): Promise<T> {
  const response = await fetchFile(path, signal);
  return response.json().catch(() => {
    throw new Problem("The arena is having trouble", `${path} is not valid JSON. Try again shortly.`);
  });
}

/** Returns `empty` if the file does not exist. A new arena has not published its lists yet. */
export function fetchOr<T>(path: string, empty: T, signal?: AbortSignal): Promise<T> {
  return fetchJson<T>(path, signal).catch((error) =>
    error instanceof Problem && error.missing ? empty : Promise.reject(error),
  );
}

function listOr<T>(path: string, empty: T): (signal?: AbortSignal, game?: Game) => Promise<T> {
  return (signal, game = GAMES[0]) => fetchOr(listsOf(game) + path, empty, signal);
}

export const fetchLeaderboard = listOr<Leaderboard>("/leaderboard.json", { updated_at: "", entries: [] });
export const fetchDirectory = listOr<Directory>("/bots/index.json", { updated_at: "", bots: [] });
export const fetchRecentMatches = listOr<MatchList>("/matches/index.json", { updated_at: "", matches: [] });
export const fetchRivalries = listOr<Rivalries>("/rivalries.json", { updated_at: "", rivalries: [] });

/** The bots of all games. A name is unique across games. */
export async function fetchEveryBot(signal?: AbortSignal): Promise<Pick<Directory, "bots">> {
  const directories = await Promise.all(GAMES.map((game) => fetchDirectory(signal, game)));
  return { bots: directories.flatMap(({ bots }) => bots) };
}
