/** The 81 niches as a grid of nine blocks: aggression and economy pick the block, formation and exploration the cell. */

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { points } from "../data/format";
import type { Niche, Program } from "../generated/published";
import { Fact } from "../ui/figures";
import { bestByNiche, cellOf, programsOf } from "./history";
import { AXES, LEVELS, nicheText, programPath, titleOf } from "./labels";
import { ProgramLink, Style } from "./program";
import type { Snapshot } from "./snapshot";

const [UPWARD, DOWNWARD] = [
  [0, 1, 2],
  [2, 1, 0],
];

/** The evolver publishes only the current best of each niche. For an earlier generation, the strongest is assumed. */
function candidatesForNiches({ family, meta, islands, generation, living }: Snapshot): Program[] {
  if (generation < meta.generation) return living;
  const cells = meta.islands.filter(({ name }) => islands.includes(name)).flatMap((island) => island.cells);
  return programsOf(
    family,
    cells.map(({ program_id }) => program_id),
  );
}

function Grid({ holders, onPoint }: { holders: Map<number, Program>; onPoint(niche: Niche): void }): VNode {
  const ratings = [...holders.values()].map(({ elo }) => elo);
  const [low, high] = [Math.min(...ratings), Math.max(...ratings)];
  const cell = (niche: Niche): VNode => {
    const holder = holders.get(cellOf(niche));
    const point = (): void => onPoint(niche);
    return (
      <td key={cellOf(niche)} onPointerEnter={point}>
        {holder && (
          <a
            href={programPath(holder)}
            aria-label={`${points(holder.elo)}, ${holder.name}: ${nicheText(niche)}`}
            data-island={holder.island}
            style={{ "--strength": high > low ? (holder.elo - low) / (high - low) : 1 }}
            onFocus={point}
          >
            {points(holder.elo)}
          </a>
        )}
      </td>
    );
  };
  return (
    <table class="niches" aria-label="The best rating in each niche">
      <thead>
        <tr>
          <td colSpan={2} rowSpan={2} />
          {LEVELS.map((level) => (
            <th key={level} scope="colgroup" colSpan={3} class="outer">
              {titleOf(level)} economy
            </th>
          ))}
        </tr>
        <tr>
          {[...LEVELS, ...LEVELS, ...LEVELS].map((level, i) => (
            <th key={i} scope="col">
              {level} <span class="axis">exploration</span>
            </th>
          ))}
        </tr>
      </thead>
      {DOWNWARD.map((aggression) => (
        <tbody key={aggression}>
          {DOWNWARD.map((formation, row) => (
            <tr key={formation}>
              {row === 0 && (
                <th scope="rowgroup" rowSpan={3} class="outer">
                  <span>{titleOf(LEVELS[aggression])} aggression</span>
                </th>
              )}
              <th scope="row">
                {LEVELS[formation]} <span class="axis">formation</span>
              </th>
              {UPWARD.flatMap((economy) =>
                UPWARD.map((exploration) => cell({ aggression, economy, exploration, formation })),
              )}
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}

export function NicheSection({ snapshot }: { snapshot: Snapshot }): VNode {
  const [pointed, setPointed] = useState<Niche>();
  const holders = bestByNiche(candidatesForNiches(snapshot));
  const niche = pointed ?? snapshot.living.at(0)?.niche;
  const holder = niche && holders.get(cellOf(niche));
  return (
    <section aria-label="Styles of play">
      <header class="topic">
        <h2>Styles of play</h2>
        <p>
          Four measures of style, each low, mid or high, make 81 niches, or cells. The best program in each stays on its
          island, so that unusual strategies have time to improve. <b>{holders.size} of 81</b> are filled.
        </p>
      </header>
      <div class="beside">
        <figure class="card niche-chart">
          <Grid holders={holders} onPoint={setPointed} />
          <figcaption>
            Within each block, exploration rises to the right and formation rises upward. A cell shows its best
            program’s rating in test matches, in the colour of its island.
          </figcaption>
        </figure>
        <div class="portrait card">
          {niche && (
            <>
              <h3>{holder ? <ProgramLink program={holder} /> : "No program plays like this"}</h3>
              <Style niche={niche} />
            </>
          )}
          <dl class="axes">
            {AXES.map(({ axis, meaning }) => (
              <Fact key={axis} label={titleOf(axis)}>
                {meaning}
              </Fact>
            ))}
          </dl>
        </div>
      </div>
    </section>
  );
}
