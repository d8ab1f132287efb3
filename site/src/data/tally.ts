import type { Records, Tally } from "../generated/published";

/** Sums a period's records in one format, or in all formats if `format` is "". */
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
