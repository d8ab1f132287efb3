import type { VNode } from "preact";
import type { Playback } from "./playback";

/** Shades the chosen turns on the scrubber, optionally with a handle at each end. */
export function RangeMarks({ playback, handles }: { playback: Playback; handles: boolean }): VNode | null {
  const { range, show } = playback;
  if (!range) return null;
  const handle = (end: "from" | "to", label: string): VNode => (
    <input
      type="range"
      class={`handle ${end}`}
      aria-label={label}
      min={0}
      max={show.turns}
      value={range[end]}
      onInput={({ currentTarget }) => {
        const accepted = playback.moveRangeEnd(end, currentTarget.valueAsNumber);
        currentTarget.valueAsNumber = accepted;
      }}
    />
  );
  return (
    <>
      <i class="chosen" style={{ "--from": range.from / show.turns, "--to": range.to / show.turns }} />
      {handles && handle("from", "Start of the clip")}
      {handles && handle("to", "End of the clip")}
    </>
  );
}
