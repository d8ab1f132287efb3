/** The timeline, and the sections that show the generation chosen on it. */
import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { formatInteger } from "../data/format";
import { integerParam } from "../data/query";
import { useAddress } from "../data/use-address";
import type { Meta } from "../generated/published";
import { withQuery } from "../router";
import { IconButton } from "../ui/icons";
import { Segments } from "../ui/segments";
import type { Family } from "./fetch";
import { titleOf } from "./labels";
import { LineageSection } from "./lineage";
import { MixSection } from "./mix";
import { NicheSection } from "./niches";
import { islandsOf, type Snapshot, snapshotOf } from "./snapshot";

/** The interval between steps while the history plays, and the maximum number of steps. */
const [STEP_MS, STEPS] = [140, 100];
/** How many generations the charts may be narrowed to. */
const SPANS = [25, 100, 500];

function Timeline({ snapshot: { generation, last }, onSeek }: { snapshot: Snapshot; onSeek(to: number): void }): VNode {
  const [started, setStarted] = useState(false);
  const playing = started && generation < last;
  useEffect(() => {
    if (!playing) return setStarted(false);
    const timer = setTimeout(() => onSeek(generation + Math.ceil(last / STEPS)), STEP_MS);
    return () => clearTimeout(timer);
  }, [playing, generation]);
  const toggle = (): void => {
    if (generation === last) onSeek(0);
    setStarted(!playing && last > 0);
  };
  return (
    <div class="timeline">
      <IconButton icon={playing ? "pause" : "play"} label={playing ? "Pause" : "Play the history"} onClick={toggle} />
      <div class="scrubber" style={{ "--played": last ? generation / last : 1 }}>
        <input
          type="range"
          aria-label="Generation"
          min={0}
          max={last}
          value={generation}
          onInput={(event) => {
            setStarted(false);
            onSeek(event.currentTarget.valueAsNumber);
          }}
        />
      </div>
      <p>
        Generation <b>{formatInteger(generation)}</b>
      </p>
    </div>
  );
}

function SpanPicker({
  span,
  last,
  onChange,
}: {
  span: number;
  last: number;
  onChange(span: number): void;
}): VNode | null {
  const spans = SPANS.filter((each) => each < last);
  if (spans.length === 0) return null;
  return (
    <Segments
      label="Generations in view"
      options={[...spans.map((each) => [`${each}`, `Last ${each}`] as const), [`${Infinity}`, "All"]]}
      value={`${span < last ? span : Infinity}`}
      onChange={(value) => onChange(Number(value))}
    />
  );
}

export function Explorer({ family, meta, query }: { family: Family; meta: Meta; query: URLSearchParams }): VNode {
  const [island, setIsland] = useState(query.get("island") ?? "");
  const [program, setProgram] = useState(query.get("program") ?? "");
  // Infinity means the newest generation, including those that arrive later.
  const [asked, setAsked] = useState(integerParam(query, "generation") ?? Infinity);
  const [span, setSpan] = useState(SPANS[1]);
  const snapshot = useMemo(
    () => snapshotOf(family, meta, { island, generation: asked, span }),
    [family, meta, island, asked, span],
  );
  const place = { island, program, generation: asked < snapshot.last ? `${asked}` : "" };
  useAddress(JSON.stringify(place), () => withQuery(place));
  const islands = islandsOf(family, meta);
  return (
    <div class="explorer">
      <div class="helm">
        <Segments
          label="Island"
          options={[["", "All islands"], ...islands.map((name) => [name, titleOf(name)] as const)]}
          value={islands.includes(island) ? island : ""}
          onChange={setIsland}
        />
        <Timeline snapshot={snapshot} onSeek={(to) => setAsked(to < snapshot.last ? to : Infinity)} />
      </div>
      <LineageSection snapshot={snapshot} chosenId={program} onChoose={setProgram}>
        <SpanPicker span={span} last={snapshot.last} onChange={setSpan} />
      </LineageSection>
      <MixSection snapshot={snapshot} />
      <NicheSection snapshot={snapshot} />
    </div>
  );
}
