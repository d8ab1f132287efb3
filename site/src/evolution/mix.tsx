import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { percent, whole } from "../data/format";
import { Lines } from "../ui/lines";
import type { Moment } from "./moment";
import { mixesOf } from "./past";
import { IslandName } from "./program";
import { formerOf, shaded, streamsOf } from "./streams";
import { programPath, titleOf } from "./words";

/** Former programs fill a short mix's list up to this length. */
const ROWS = 4;

function IslandMix({ moment, island }: { moment: Moment; island: string }): VNode {
  const { family, meta, generation, from, to, last } = moment;
  const columns = useMemo(() => shaded(mixesOf(meta, island, last)), [meta, last]);
  const paths = useMemo(() => streamsOf(columns, from, to), [columns, from, to]);
  // A thinned history has only some generations.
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
        {shown && shown.generation < generation && <small class="dim"> in generation {whole(shown.generation)}</small>}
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
        <span>Generation {whole(from + 1)}</span> <span>{whole(to)}</span>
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
            {link(id)} <span>until {whole(column.generation)}</span>
          </li>
        ))}
      </ol>
      {!shown?.mix.length && <p class="dim">No mix is on record this early.</p>}
    </li>
  );
}

export function MixSection({ moment }: { moment: Moment }): VNode {
  return (
    <section aria-label="The mix to beat">
      <header class="topic">
        <h2>The mix to beat</h2>
        <p>
          Strategies can beat each other in a circle, like rock, paper and scissors. An island’s Nash mix says how often
          to send out each program so that nobody there comes out ahead. Each band of colour is one program’s reign.
        </p>
      </header>
      <ul class="mixes">
        {moment.islands.map((island) => (
          <IslandMix key={island} moment={moment} island={island} />
        ))}
      </ul>
    </section>
  );
}
