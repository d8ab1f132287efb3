import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, formatInteger, points } from "../data/format";
import type { Program } from "../generated/published";
import { Lines } from "../ui/lines";
import { ancestryOf, isMemberIn } from "./history";
import { titleOf } from "./labels";
import type { Snapshot } from "./snapshot";
import { dots, Tree, type TreeNode, ticks } from "./tree";

/** The maximum distance in pixels at which the pointer selects a program. */
const MAX_POINTER_DISTANCE = 28;
/** With more programs than this in view, the dots are drawn smaller. */
const MAX_LARGE_DOTS = 500;

function nearest(nodes: TreeNode[], event: MouseEvent): Program | undefined {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  let found: Program | undefined;
  let shortest = MAX_POINTER_DISTANCE;
  for (const { program, x, y } of nodes) {
    const distance = Math.hypot(
      box.left + (x / 100) * box.width - event.clientX,
      box.top + (y / 100) * box.height - event.clientY,
    );
    if (distance < shortest) {
      found = program;
      shortest = distance;
    }
  }
  return found;
}

function Lanes({ tree, generation }: { tree: Tree; generation: number }): VNode {
  return (
    <>
      {tree.lanes.map(({ island, nodes }) => (
        <g key={island} data-island={island}>
          <path class="branches" d={tree.branches(nodes.map(({ program }) => program))} />
          <path class="gone" d={dots(nodes.filter(({ program }) => !isMemberIn(program, generation)))} />
          <path class="living" d={dots(nodes.filter(({ program }) => isMemberIn(program, generation)))} />
        </g>
      ))}
    </>
  );
}

function Pin({ node, label }: { node?: TreeNode; label?: boolean }): VNode | null {
  if (!node) return null;
  return (
    <span class={label ? "pin" : "pin chosen"} style={{ left: `${node.x}%`, top: `${node.y}%`, "--across": node.x }}>
      {label && (
        <span>
          {node.program.name} · {points(node.program.elo)}
        </span>
      )}
    </span>
  );
}

interface Props {
  snapshot: Snapshot;
  chosen?: Program;
  onChoose(program: Program): void;
}

export function Graph({ snapshot, chosen, onChoose }: Props): VNode {
  const [pointed, setPointed] = useState<Program>();
  const tree = useMemo(() => new Tree(snapshot), [snapshot]);
  const lanes = useMemo(() => <Lanes tree={tree} generation={snapshot.generation} />, [tree]);
  const nodes = tree.lanes.flatMap((lane) => lane.nodes);
  const line = chosen ? ancestryOf(snapshot.family, chosen) : [];
  const choose = (event: MouseEvent): void => {
    const program = nearest(nodes, event);
    if (program) onChoose(program);
  };
  return (
    <figure class="tree card">
      <div class="lanes">
        {tree.lanes.map(({ island, ratings, nodes }) => (
          <p key={island} class="lane" data-island={island}>
            <b>{titleOf(island)}</b>
            {nodes.length === 0
              ? "no programs"
              : `rated ${points(ratings[ratings.length - 1])} to ${points(ratings[0])}`}
          </p>
        ))}
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the menu beside the graph does the same */}
        <div
          class={`plot ${nodes.length > MAX_LARGE_DOTS ? "crowded" : ""} ${pointed ? "pointing" : ""}`}
          role="img"
          aria-label={`A family tree of ${count(nodes.length, "program")}, up to generation ${snapshot.generation}`}
          onPointerMove={(event) => setPointed(event.pointerType === "touch" ? undefined : nearest(nodes, event))}
          onPointerLeave={() => setPointed(undefined)}
          onClick={choose}
        >
          <Lines>
            <path class="now" d={`M${tree.across(snapshot.generation)} 0v100`} />
            {lanes}
            {chosen && <path class="in-laws" d={tree.branches([chosen], (ids) => ids.slice(1))} />}
            <path class="ancestry" d={tree.branches(line)} />
            <path class="ancestors" d={dots(line.flatMap((program) => tree.nodeOf(program) ?? []))} />
          </Lines>
          <Pin node={chosen && tree.nodeOf(chosen)} />
          <Pin node={pointed && tree.nodeOf(pointed)} label />
        </div>
      </div>
      <div class="ruler" aria-hidden="true">
        {ticks(snapshot.from, snapshot.to).map((tick) => (
          <span key={tick} style={{ left: `${tree.across(tick)}%` }}>
            {formatInteger(tick)}
          </span>
        ))}
      </div>
      <figcaption class="key">
        <span class="living">On its island</span>
        <span class="gone">Replaced</span>
        <span class="ancestry">Ancestors of the selected program</span>
        <span class="in-laws">Its other parents</span>
      </figcaption>
    </figure>
  );
}
