import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count, formatInteger } from "../data/format";
import { EACH_MINUTE, useLoad } from "../data/use-load";
import { AttemptLoader } from "../evolution/attempt";
import { Code, linesOf } from "../evolution/code";
import { Quote } from "../evolution/credits";
import { fetchFamily, fetchParentSource, fetchSource } from "../evolution/fetch";
import { ancestryOf, notesInPrompt } from "../evolution/history";
import { ProgramLink, ProgramLinks, type ProgramProps, Summary } from "../evolution/program";
import type { Program } from "../generated/published";
import { type PageProps, useTitle } from "../router";
import { CopyButton } from "../ui/copy";
import { EvolvedBadge } from "../ui/names";
import { Await, Notice } from "../ui/states";
import "../evolution/styles/index.css";

const FIRST_RELATIVES = 8;

function Listing({ family, program }: ProgramProps): VNode {
  const parent = family.byId.get(program.parents[0]);
  const loaded = useLoad(program.program_id, (signal) =>
    Promise.all([fetchSource(program.program_id, signal), fetchParentSource(family, program, signal)]),
  );
  return (
    <div class="listing card">
      <Await loaded={loaded}>
        {([{ file, source }, before]) => (
          <>
            <header>
              <p>
                <code>{file}</code> · {count(program.bytes, "byte")}
                {parent && before && (
                  <>
                    {" · "}
                    <ins>{count(linesOf(source, before.source).filter(({ added }) => added).length, "new line")}</ins>{" "}
                    since <ProgramLink program={parent} />
                  </>
                )}
              </p>
              <CopyButton label="Copy" text={source} />
            </header>
            <Code label="Source" text={source} before={before?.source ?? source} />
          </>
        )}
      </Await>
    </div>
  );
}

function Relatives({ title, programs }: { title: string; programs: Program[] }): VNode | null {
  const [all, setAll] = useState(false);
  if (programs.length === 0) return null;
  return (
    <section class="portrait card" aria-label={title}>
      <h2>{title}</h2>
      <ProgramLinks programs={programs.slice(0, all ? undefined : FIRST_RELATIVES)} />
      {programs.length > FIRST_RELATIVES && (
        <button type="button" class="button small" onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${formatInteger(programs.length)}`}
        </button>
      )}
    </section>
  );
}

function ProgramDetails({ family, program }: ProgramProps): VNode {
  const { program_id, island, generation, origin, dropped_in } = program;
  const notes = notesInPrompt(program);
  const place = new URLSearchParams({
    island,
    program: program_id,
    ...(dropped_in && { generation: `${generation}` }),
  });
  return (
    <div class="evolution">
      <header class="page-head">
        <h1>
          {program.name} <EvolvedBadge bot={{ ...program, evolved: origin !== "seed" }} />
        </h1>
        <p>
          <a href={`/evolution?${place}`}>Find it in the family tree</a>
        </p>
      </header>
      <div class="beside">
        <Listing family={family} program={program} />
        <div class="stack">
          <div class="portrait card">
            <Summary family={family} program={program} />
          </div>
          <Relatives
            title="Children"
            programs={family.programs.filter(({ parents }) => parents.includes(program_id))}
          />
          <Relatives title="Ancestors, back to a seed program" programs={ancestryOf(family, program).slice(1)} />
        </div>
      </div>
      {notes.length > 0 && (
        <section>
          <h2>Notes in its prompt</h2>
          <ul class="quotes">
            {notes.map((note) => (
              <Quote key={note.feedback_id} note={note} />
            ))}
          </ul>
        </section>
      )}
      {origin !== "seed" && (
        <section>
          <h2>How it was promoted</h2>
          <div class="card">
            <AttemptLoader
              family={family}
              generation={generation}
              isWanted={(each) => each.program_id === program_id}
            />
          </div>
        </section>
      )}
    </div>
  );
}

export default function ProgramPage({ param }: PageProps): VNode {
  const loaded = useLoad("family", fetchFamily, (family) => (family?.byId.has(param) ? undefined : EACH_MINUTE));
  const program = loaded.value?.byId.get(param);
  useTitle(program?.name ?? "Program");
  return (
    <Await loaded={loaded} main>
      {(family) =>
        program ? (
          <ProgramDetails family={family} program={program} />
        ) : (
          <Notice title="No such program" main>
            <p>Only a program that has joined an island has a page.</p>
            <a class="button" href="/evolution">
              See the family tree
            </a>
          </Notice>
        )
      }
    </Await>
  );
}
