import type { ComponentChildren, VNode } from "preact";
import { points } from "../data/format";
import type { Program } from "../generated/published";
import { Icon } from "../ui/icons";
import { Graph } from "./graph";
import type { Moment } from "./moment";
import { Summary } from "./program";
import { programPath, titleOf } from "./words";

interface Props {
  moment: Moment;
  /** Without one, the strongest that lives is shown. */
  chosenId: string;
  onChoose(id: string): void;
  /** Controls beside the heading. */
  children?: ComponentChildren;
}

function ProgramMenu({ moment, chosen, onChoose }: Omit<Props, "chosenId"> & { chosen: Program }): VNode {
  const { islands, living } = moment;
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

export function LineageSection({ moment, chosenId, onChoose, children }: Props): VNode {
  const { family, islands, generation, living } = moment;
  const asked = family.byId.get(chosenId);
  const chosen = asked && islands.includes(asked.island) && asked.generation <= generation ? asked : living.at(0);
  return (
    <section aria-label="Family tree">
      <header class="topic">
        <h2>Family tree</h2>
        <p>
          Each dot is a program, joined to the parent that it takes after. Higher is stronger. Choose one to meet it.
          Ratings here come from the island’s trials, and are not the ladder’s.
        </p>
        {children}
      </header>
      <div class="beside">
        <Graph moment={moment} chosen={chosen} onChoose={({ program_id }) => onChoose(program_id)} />
        {chosen && (
          <div class="portrait card">
            <ProgramMenu moment={moment} chosen={chosen} onChoose={onChoose} />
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
