import { useMemo, useState } from "preact/hooks";
import { callApi } from "../data/api";
import { fetchJson, paths } from "../data/fetch";
import type { Problem } from "../data/problem";
import { loadStored, saveStored } from "../data/stored";
import { EACH_MINUTE, useLoad } from "../data/use-load";
import type { Feedback, Match, Note } from "../generated/published";
import { isRecord } from "../viewer/replay";

type Draft = Pick<Note, "turn" | "type" | "body" | "author">;

export interface ShownNote extends Note {
  voted: boolean;
}

export interface Notes {
  /** By turn, and then by age. */
  all: ShownNote[];
  problem?: Problem;
  add(draft: Draft): Promise<void>;
  upvote(note: Note): Promise<void>;
}

interface Vote {
  feedback_id: string;
  upvotes: number;
}

/** After this time, a note has been published or deleted. */
const OWN_NOTE_MS = 10 * 60_000;
const MAX_VOTES = 2000;

function loadStoredList<T>(key: string): T[] {
  const list = loadStored(key);
  return (Array.isArray(list) ? list.filter(isRecord) : []) as T[];
}

function ownNotes(): Note[] {
  return loadStoredList<Note>("notes").filter((note) => Date.now() - Date.parse(note.created_at) < OWN_NOTE_MS);
}

/** Publishing takes up to two minutes, so the browser adds this visitor's own notes and votes to the published ones. */
function merged(published: Note[], matchId?: string): ShownNote[] {
  const votes = new Map(loadStoredList<Vote>("votes").map((vote) => [vote.feedback_id, vote.upvotes]));
  const own = ownNotes().filter((note) => note.match_id === matchId);
  return [...new Map([...own, ...published].map((note) => [note.feedback_id, note])).values()]
    .map((note) => ({
      ...note,
      voted: votes.has(note.feedback_id),
      upvotes: Math.max(note.upvotes, votes.get(note.feedback_id) ?? 0),
    }))
    .sort((a, b) => a.turn - b.turn || Date.parse(a.created_at) - Date.parse(b.created_at));
}

export function useNotes(match?: Match): Notes {
  const matchId = match?.match_id;
  // There is no file before the first note.
  const source = matchId && match.notes ? paths.feedback(matchId) : "";
  const { value, problem } = useLoad(
    source,
    async (signal) => (source ? (await fetchJson<Feedback>(source, signal)).feedback : undefined),
    () => (source ? EACH_MINUTE : undefined),
  );
  const [changes, setChanges] = useState(0);
  const keep = (key: string, list: object[]): void => {
    saveStored(key, list);
    setChanges((old) => old + 1);
  };
  return {
    all: useMemo(() => merged(value ?? [], matchId), [value, matchId, changes]),
    problem,
    async add(draft) {
      const sent = { ...draft, match_id: matchId };
      const { feedback_id } = await callApi<{ feedback_id: string }>("feedback", sent);
      const author = draft.author || "anonymous";
      keep("notes", [
        ...ownNotes(),
        { ...sent, feedback_id, author, upvotes: 0, created_at: new Date().toISOString() },
      ]);
    },
    async upvote({ feedback_id }) {
      const { upvotes } = await callApi<Vote>(`feedback/${encodeURIComponent(feedback_id)}/upvote`, {});
      keep("votes", [...loadStoredList<Vote>("votes"), { feedback_id, upvotes }].slice(-MAX_VOTES));
    },
  };
}
