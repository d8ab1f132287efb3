/** The published files. layers/published/files.go defines them. */
export interface Rating {
  rating: number;
  mu: number;
  phi: number;
}

export interface Tally {
  games: number;
  wins: number;
  losses: number;
  draws: number;
}

export type BotStatus = "pending" | "active" | "inactive" | "retired" | "suspended";

/** What a file says wherever it names a bot. */
export interface Named {
  bot_id: string;
  name: string;
  evolved?: boolean;
}

export interface Bot extends Named, Rating, Tally {
  owner: string;
  game: string;
  status: BotStatus;
  house: boolean;
  evolved: boolean;
  last_match: string | null;
  /** Only in a solo game, where `rating` is the mean of these. */
  map_scores?: Record<string, number>;
}

/** Wins, losses and draws, by period and then by number of players. */
type Records = Record<string, Record<string, [number, number, number]> | undefined>;

export interface Entry extends Bot {
  rank: number;
  records: Records | null;
}

export interface Leaderboard {
  updated_at: string;
  entries: Entry[];
}

export interface Directory {
  bots: Bot[];
}

export interface Profile extends Bot {
  description: string;
  created_at: string;
  records: Records | null;
  rating_history: (Rating & { at: string })[];
  matches: Match[];
  opponents: (Named & Tally)[];
  latency: { answered: number; mean_ms: number; max_ms: number };
  failures: Record<string, number> | null;
  crashes: number;
}

export interface MatchList {
  total?: number;
  pages?: number;
  matches: Match[];
}

export interface Match {
  match_id: string;
  number: number;
  game: string;
  rated: boolean;
  unrated_because?: string;
  map_id: string;
  participants: Participant[];
  winner: number | null;
  condition: string;
  turns: number;
  completed_at: string;
  interest: number;
  replay_pruned?: boolean;
  commentary?: "templates" | "model";
  highlights?: string[];
  /** How many it has. Only in the match's own file. */
  notes?: number;
}

export const NOTE_TYPES = ["insight", "mistake", "idea", "highlight"] as const;

export interface Note {
  feedback_id: string;
  match_id: string;
  turn: number;
  type: (typeof NOTE_TYPES)[number];
  body: string;
  author: string;
  upvotes: number;
  created_at: string;
}

export interface Rival extends Named {
  wins: number;
  longest_streak?: number;
}

export interface Rivalry {
  a: Rival;
  b: Rival;
  meetings: number;
  draws: number;
  closest_match?: Match;
  recent_matches: Match[];
}

interface Participant extends Named {
  place: number;
  score: number;
  crashed?: boolean;
  rating_change?: number;
}

/** Sums a period's records in one format, or with "" in all of them. */
export function tallyOf(records: Records | null, period: string, format: string): Tally {
  const tally = { games: 0, wins: 0, losses: 0, draws: 0 };
  for (const [players, [wins, losses, draws]] of Object.entries(records?.[period] ?? {})) {
    if (format !== "" && players !== format) continue;
    tally.wins += wins;
    tally.losses += losses;
    tally.draws += draws;
    tally.games += wins + losses + draws;
  }
  return tally;
}
