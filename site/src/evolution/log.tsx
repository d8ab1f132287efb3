import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../data/format";
import { integerParam } from "../data/query";
import { useLoad } from "../data/use-load";
import type { Outcome } from "../generated/published";
import { setQuery } from "../router";
import { IconButton } from "../ui/icons";
import { ShowMore } from "../ui/show-more";
import { Await, Notice } from "../ui/states";
import { AttemptRow } from "./attempt";
import { type Family, fetchGeneration } from "./fetch";
import { VERDICTS } from "./labels";

const AT_A_TIME = 20;

function Rows({ family, attempts }: { family: Family; attempts: Outcome[] }): VNode {
  const [limit, setLimit] = useState(AT_A_TIME);
  if (attempts.length === 0) return <Notice title="No such attempts" />;
  return (
    <>
      <ol class="attempts card">
        {attempts.slice(0, limit).map((outcome) => (
          <li key={`${outcome.generation}.${outcome.number}`}>
            <AttemptRow family={family} outcome={outcome} />
          </li>
        ))}
      </ol>
      {attempts.length > limit && (
        <ShowMore of={count(attempts.length, "attempt")} onClick={() => setLimit(limit + AT_A_TIME)} />
      )}
    </>
  );
}

/** Generation 0 means the latest attempts. In the picker it comes after the last generation. */
function GenerationPicker({ generation, last }: { generation: number; last: number }): VNode {
  const go = (to: number): void => setQuery({ log: to >= 1 && to <= last ? `${Math.floor(to)}` : "" });
  return (
    <div class="picker">
      <label class="menu">
        Generation
        <input
          type="number"
          min={1}
          max={last}
          placeholder="Latest"
          value={generation || ""}
          onChange={(event) => go(Math.min(last, event.currentTarget.valueAsNumber))}
        />
      </label>
      <IconButton
        icon="previous"
        label="Earlier generation"
        disabled={generation === 1}
        onClick={() => go(generation ? Math.max(1, generation - 1) : last)}
      />
      <IconButton
        icon="next"
        label="Later generation"
        disabled={generation === 0}
        onClick={() => go(generation && generation + 1)}
      />
    </div>
  );
}

interface Props {
  family: Family;
  latest: Outcome[];
  last: number;
  query: URLSearchParams;
}

export function LogSection({ family, latest, last, query }: Props): VNode {
  const generation = Math.min(last, integerParam(query, "log") ?? 0);
  const verdict = Object.keys(VERDICTS).find((each) => each === query.get("verdict")) ?? "";
  const older = useLoad(`${generation}`, async (signal) =>
    generation ? (await fetchGeneration(generation, signal)).attempts : [],
  );
  const rows = (attempts: Outcome[]): VNode => (
    <Rows family={family} attempts={attempts.filter((each) => verdict === "" || each.verdict === verdict)} />
  );
  return (
    <section class="logbook" aria-label="Every attempt">
      <header class="topic">
        <h2>Every attempt</h2>
        <p>Most attempts fail. Open one to see what was tried, and how far it got.</p>
      </header>
      <div class="filters">
        <GenerationPicker generation={generation} last={last} />
        <label class="menu">
          Verdict
          <select value={verdict} onChange={(event) => setQuery({ verdict: event.currentTarget.value })}>
            <option value="">Any</option>
            {Object.entries(VERDICTS).map(([value, { label }]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </div>
      {generation === 0 && rows(latest)}
      {generation > 0 && (
        <Await loaded={older}>
          {(attempts) =>
            attempts.length > 0 ? rows(attempts) : <Notice title="This generation’s attempts are no longer kept" />
          }
        </Await>
      )}
    </section>
  );
}
