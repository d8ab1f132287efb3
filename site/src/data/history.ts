/** Pages through the published match lists, newest first. */
import { type Match, type MatchList, PAGE_SIZE } from "../generated/published";

export const PER_PAGE = 25;

export interface HistoryPage {
  matches: Match[];
  hasOlder: boolean;
  /** How many matches pass the filter, if that is known. */
  total?: number;
  /** The search stopped after this many matches, before the page was full. */
  gaveUpAfter?: number;
}

interface HistoryQuery {
  /** From 1. */
  page: number;
  /** Ids of the bots that must all have played. */
  bots: string[];
  /** The maximum number of older files that a filtered search may read. */
  depth: number;
}

export async function historyPage(
  recent: MatchList,
  readFile: (file: number) => Promise<MatchList>,
  { page, bots, depth }: HistoryQuery,
): Promise<HistoryPage> {
  const total = recent.total ?? recent.matches.length;
  const skipped = (page - 1) * PER_PAGE;
  const fits = (match: Match): boolean => bots.every((id) => match.participants.some((p) => p.bot_id === id));
  // Without a filter a page is a range of match numbers, so the files before it need not be read.
  const newest = bots.length === 0 ? total - skipped : total;
  const start = bots.length === 0 ? 0 : skipped;

  const found = recent.matches.filter((match) => match.number <= newest && fits(match));
  let unread = Math.min(newest, (recent.matches.at(-1)?.number ?? 1) - 1);
  for (let files = 0; unread > 0 && found.length <= start + PER_PAGE; files++) {
    if (files >= depth) return { matches: found.slice(start), hasOlder: false, gaveUpAfter: total - unread };
    const file = Math.ceil(unread / PAGE_SIZE);
    const { matches } = await readFile(file);
    found.push(...matches.filter((match) => match.number <= unread && fits(match)));
    unread = (file - 1) * PAGE_SIZE;
  }
  return {
    matches: found.slice(start, start + PER_PAGE),
    hasOlder: found.length > start + PER_PAGE,
    total: bots.length === 0 ? total : unread > 0 ? undefined : found.length,
  };
}
