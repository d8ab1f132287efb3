import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, whole } from "../data/format";
import { replayLink } from "../data/links";
import type { Note, Program } from "../generated/published";
import { ShowMore } from "../ui/show-more";
import { creditsOf } from "./past";
import { ProgramLink } from "./program";

const AT_A_TIME = 6;

/** A visitor's note, with the programs that it fed, the strongest first. */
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
          Fed <ProgramLink program={programs[0]} />
          {programs.length > 1 && ` and ${whole(programs.length - 1)} more`}
        </p>
      )}
    </li>
  );
}

export function CreditSection({ programs }: { programs: Program[] }): VNode {
  const credits = useMemo(() => creditsOf(programs), [programs]);
  const [limit, setLimit] = useState(AT_A_TIME);
  return (
    <section aria-label="With thanks to">
      <header class="topic">
        <h2>With thanks to</h2>
        <p>
          When a language model breeds, it is shown the best-liked notes that visitors left on{" "}
          <a href="/matches">replays</a>.{" "}
          {credits.length > 0 ? "These fed a program that won its place." : "None has fed a promoted program yet."}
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
