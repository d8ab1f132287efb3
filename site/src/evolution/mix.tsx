import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatInteger, percent } from "../data/format";
import { Lines } from "../ui/lines";
import { mixesOf } from "./history";
import { programPath, titleOf } from "./labels";
import { bandPaths, formerOf, shaded } from "./mix-chart";
import { IslandName } from "./program";
import type { Snapshot } from "./snapshot";

/** If a mix has fewer programs than this, its former members are listed in the remaining rows. */
const ROWS = 4;

function IslandMix({ snapshot, island }: { snapshot: Snapshot; island: string }): VNode {
  const { family, meta, generation, from, to, last } = snapshot;
  const columns = useMemo(() => shaded(mixesOf(meta, island, last)), [meta, last]);
  const paths = useMemo(() => bandPaths(columns, from, to), [columns, from, to]);
  // A long history omits some generations.
  const past = columns.filter((column) => column.generation <= generation);
  const shown = past.at(-1);
  const former = formerOf(past).slice(0, Math.max(0, ROWS - (shown?.mix.length ?? 0)));
  const link = (program_id: string): VNode => (
    <a href={programPath({ program_id })}>{family.byId.get(program_id)?.name ?? program_id}</a>
  );
  return (
    <li class="mix card">
      <h3>
        <IslandName island={island} />
        {shown && shown.generation < generation && (
          <small class="dim"> in generation {formatInteger(shown.generation)}</small>
        )}
      </h3>
      <div class="plot" role="img" aria-label={`The ${titleOf(island)} island’s mix over time`}>
        <Lines>
          {paths.map((path, shade) => (
            <path key={shade} d={path} data-shade={shade} />
          ))}
        </Lines>
        {generation < to && <i class="to-come" style={{ left: `${((generation - from) / (to - from)) * 100}%` }} />}
      </div>
      <p class="ends" aria-hidden="true">
        <span>Generation {formatInteger(from + 1)}</span> <span>{formatInteger(to)}</span>
      </p>
      <ol>
        {shown?.mix.map((part) => (
          <li key={part.program_id} data-shade={shown.shades.get(part.program_id)}>
            {link(part.program_id)}
            <b>{part.weight < 0.005 ? "<1%" : percent(part.weight, 1)}</b>
          </li>
        ))}
        {former.map(([id, column]) => (
          <li key={id} class="former" data-shade={column.shades.get(id)}>
            {link(id)} <span>until {formatInteger(column.generation)}</span>
          </li>
        ))}
      </ol>
      {!shown?.mix.length && <p class="dim">No mix was recorded for this generation.</p>}
    </li>
  );
}

export function MixSection({ snapshot }: { snapshot: Snapshot }): VNode {
  return (
    <section aria-label="Nash mix">
      <header class="topic">
        <h2>Nash mix</h2>
        <p>
          Strategies can beat each other in a circle, like rock, paper and scissors. An island’s Nash mix says how often
          to play each program so that no program of the island beats the mix on average. Each band of colour is one
          program’s share over time.
        </p>
      </header>
      <ul class="mixes">
        {snapshot.islands.map((island) => (
          <IslandMix key={island} snapshot={snapshot} island={island} />
        ))}
      </ul>
    </section>
  );
}
