import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, formatInteger } from "../data/format";
import { replayLink } from "../data/links";
import type { Note, Program } from "../generated/published";
import { ShowMore } from "../ui/show-more";
import { creditsOf } from "./history";
import { ProgramLink } from "./program";

const AT_A_TIME = 6;

/** A visitor's note, with the programs whose prompt quoted it, the strongest first. */
export function Quote({ note, programs = [] }: { note: Note; programs?: Program[] }): VNode {
  return (
    <li class="card" data-type={note.type}>
      <blockquote dir="auto">{note.body}</blockquote>
      <p>
        <bdi>{note.author}</bdi>, on{" "}
        <a href={replayLink(note.match_id, `?turn=${note.turn}`)}>turn {note.turn} of a match</a>
      </p>
      {programs.length > 0 && (
        <p>
          Used for <ProgramLink program={programs[0]} />
          {programs.length > 1 && ` and ${formatInteger(programs.length - 1)} more`}
        </p>
      )}
    </li>
  );
}

export function CreditSection({ programs }: { programs: Program[] }): VNode {
  const credits = useMemo(() => creditsOf(programs), [programs]);
  const [limit, setLimit] = useState(AT_A_TIME);
  return (
    <section aria-label="Notes from visitors">
      <header class="topic">
        <h2>Notes from visitors</h2>
        <p>
          When a language model writes a program, it is shown the most upvoted notes that visitors left on{" "}
          <a href="/matches">replays</a>.{" "}
          {credits.length > 0
            ? "These were used for a program that was promoted."
            : "None has been used for a promoted program yet."}
        </p>
      </header>
      <ul class="quotes">
        {credits.slice(0, limit).map((credit) => (
          <Quote key={credit.note.feedback_id} {...credit} />
        ))}
      </ul>
      {credits.length > limit && (
        <ShowMore of={count(credits.length, "note")} onClick={() => setLimit(limit + AT_A_TIME)} />
      )}
    </section>
  );
}
