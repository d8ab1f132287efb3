import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, points, whole } from "../data/format";
import type { Program } from "../generated/published";
import { Lines } from "../ui/lines";
import type { Moment } from "./moment";
import { lineOf, livesIn } from "./past";
import { dots, type Spot, Tree, ticks } from "./tree";
import { titleOf } from "./words";

/** How near to a program a pointer must come, in pixels. */
const REACH = 28;
/** With more programs than this in view, the dots are drawn smaller. */
const CROWD = 500;

function nearest(spots: Spot[], event: MouseEvent): Program | undefined {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  let [found, least]: [Program | undefined, number] = [undefined, REACH];
  for (const { program, x, y } of spots) {
    const distance = Math.hypot(
      box.left + (x / 100) * box.width - event.clientX,
      box.top + (y / 100) * box.height - event.clientY,
    );
    if (distance < least) [found, least] = [program, distance];
  }
  return found;
}

function Lanes({ tree, generation }: { tree: Tree; generation: number }): VNode {
  return (
    <>
      {tree.lanes.map(({ island, spots }) => (
        <g key={island} data-island={island}>
          <path class="branches" d={tree.branches(spots.map(({ program }) => program))} />
          <path class="gone" d={dots(spots.filter(({ program }) => !livesIn(program, generation)))} />
          <path class="living" d={dots(spots.filter(({ program }) => livesIn(program, generation)))} />
        </g>
      ))}
    </>
  );
}

function Pin({ spot, label }: { spot?: Spot; label?: boolean }): VNode | null {
  if (!spot) return null;
  return (
    <span class={label ? "pin" : "pin chosen"} style={{ left: `${spot.x}%`, top: `${spot.y}%`, "--across": spot.x }}>
      {label && (
        <span>
          {spot.program.name} · {points(spot.program.elo)}
        </span>
      )}
    </span>
  );
}

interface Props {
  moment: Moment;
  chosen?: Program;
  onChoose(program: Program): void;
}

export function Graph({ moment, chosen, onChoose }: Props): VNode {
  const [pointed, setPointed] = useState<Program>();
  const tree = useMemo(() => new Tree(moment), [moment]);
  const lanes = useMemo(() => <Lanes tree={tree} generation={moment.generation} />, [tree]);
  const spots = tree.lanes.flatMap((lane) => lane.spots);
  const line = chosen ? lineOf(moment.family, chosen) : [];
  const choose = (event: MouseEvent): void => {
    const program = nearest(spots, event);
    if (program) onChoose(program);
  };
  return (
    <figure class="tree card">
      <div class="lanes">
        {tree.lanes.map(({ island, ratings, spots }) => (
          <p key={island} class="lane" data-island={island}>
            <b>{titleOf(island)}</b>
            {spots.length === 0
              ? "no programs"
              : `rated ${points(ratings[ratings.length - 1])} to ${points(ratings[0])}`}
          </p>
        ))}
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the menu beside the graph does the same */}
        <div
          class={`plot ${spots.length > CROWD ? "crowded" : ""} ${pointed ? "pointing" : ""}`}
          role="img"
          aria-label={`A family tree of ${count(spots.length, "program")}, up to generation ${moment.generation}`}
          onPointerMove={(event) => setPointed(event.pointerType === "touch" ? undefined : nearest(spots, event))}
          onPointerLeave={() => setPointed(undefined)}
          onClick={choose}
        >
          <Lines>
            <path class="now" d={`M${tree.across(moment.generation)} 0v100`} />
            {lanes}
            {chosen && <path class="in-laws" d={tree.branches([chosen], (ids) => ids.slice(1))} />}
            <path class="ancestry" d={tree.branches(line)} />
            <path class="ancestors" d={dots(line.flatMap((program) => tree.spotOf(program) ?? []))} />
          </Lines>
          <Pin spot={chosen && tree.spotOf(chosen)} />
          <Pin spot={pointed && tree.spotOf(pointed)} label />
        </div>
      </div>
      <div class="ruler" aria-hidden="true">
        {ticks(moment.from, moment.to).map((tick) => (
          <span key={tick} style={{ left: `${tree.across(tick)}%` }}>
            {whole(tick)}
          </span>
        ))}
      </div>
      <figcaption class="key">
        <span class="living">On its island</span>
        <span class="gone">Replaced</span>
        <span class="ancestry">Line of the chosen one</span>
        <span class="in-laws">Its other parents</span>
      </figcaption>
    </figure>
  );
}
