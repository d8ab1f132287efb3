import type { ComponentChildren, VNode } from "preact";
import { points } from "../data/format";
import type { Program } from "../generated/published";
import { Icon } from "../ui/icons";
import { Graph } from "./graph";
import { programPath, titleOf } from "./labels";
import { Summary } from "./program";
import type { Snapshot } from "./snapshot";

interface Props {
  snapshot: Snapshot;
  /** If it is empty, the strongest current member is shown. */
  chosenId: string;
  onChoose(id: string): void;
  /** Controls beside the heading. */
  children?: ComponentChildren;
}

function ProgramMenu({ snapshot, chosen, onChoose }: Omit<Props, "chosenId"> & { chosen: Program }): VNode {
  const { islands, living } = snapshot;
  const listed = living.includes(chosen) ? living : [chosen, ...living];
  return (
    <select aria-label="Program" value={chosen.program_id} onChange={(event) => onChoose(event.currentTarget.value)}>
      {islands.map((island) => (
        <optgroup key={island} label={titleOf(island)}>
          {listed
            .filter((program) => program.island === island)
            .map(({ program_id, name, elo }) => (
              <option key={program_id} value={program_id}>
                {name} · {points(elo)}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

export function LineageSection({ snapshot, chosenId, onChoose, children }: Props): VNode {
  const { family, islands, generation, living } = snapshot;
  const asked = family.byId.get(chosenId);
  const chosen = asked && islands.includes(asked.island) && asked.generation <= generation ? asked : living.at(0);
  return (
    <section aria-label="Family tree">
      <header class="topic">
        <h2>Family tree</h2>
        <p>
          Each dot is a program, joined to its main parent. Higher is stronger. Choose one to see its details. Ratings
          here come from the island’s test matches, and differ from the ladder’s.
        </p>
        {children}
      </header>
      <div class="beside">
        <Graph snapshot={snapshot} chosen={chosen} onChoose={({ program_id }) => onChoose(program_id)} />
        {chosen && (
          <div class="portrait card">
            <ProgramMenu snapshot={snapshot} chosen={chosen} onChoose={onChoose} />
            <Summary family={family} program={chosen} />
            <a class="button" href={programPath(chosen)}>
              Source and family <Icon name="arrow" />
            </a>
          </div>
        )}
      </div>
    </section>
  );
}
