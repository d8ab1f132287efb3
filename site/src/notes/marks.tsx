import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Note } from "../generated/published";
import type { Playback } from "../viewer/playback";

const SLOTS = 50;

interface Props {
  playback: Playback;
  notes: Note[];
  onOpen(): void;
}

/** Pins on the scrubber. If several notes have the same position, the one with the most votes is shown. */
export function NoteMarks({ playback, notes, onOpen }: Props): VNode | null {
  const { turns } = playback.show;
  const pinned = useMemo(() => {
    const best = new Map<number, Note>();
    for (const note of notes) {
      const slot = Math.round((note.turn / turns) * SLOTS);
      if (note.upvotes > (best.get(slot)?.upvotes ?? -1)) best.set(slot, note);
    }
    return [...best.values()];
  }, [notes, turns]);
  if (pinned.length === 0) return null;
  return (
    <div class="pins">
      {pinned.map((note) => (
        <button
          key={note.feedback_id}
          type="button"
          data-type={note.type}
          style={{ left: `${(note.turn / turns) * 100}%` }}
          aria-label={`Note on turn ${note.turn}: ${note.type}`}
          title={note.body}
          onClick={() => {
            playback.jumpTo(note);
            onOpen();
          }}
        />
      ))}
    </div>
  );
}
