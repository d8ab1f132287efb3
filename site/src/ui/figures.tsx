import type { ComponentChildren, VNode } from "preact";
import { formatInteger, percent, points, signed } from "../data/format";
import type { Rating, Tally } from "../generated/published";

export function Stats({ children }: { children: ComponentChildren }): VNode {
  return <dl class="stats">{children}</dl>;
}

/** A row of a `dl`. */
export function Fact({ label, children }: { label: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export function Stat({ label, note, children }: { label: string; note?: string; children: ComponentChildren }): VNode {
  return (
    <Fact label={label}>
      {children} {note && <small>{note}</small>}
    </Fact>
  );
}

export function recordText({ wins, losses, draws }: Tally): string {
  return [wins, losses, draws].map(formatInteger).join("–");
}

export function WinRate({ tally }: { tally: Tally }): VNode {
  const share = (part: number): string => `${tally.games ? (part / tally.games) * 100 : 0}%`;
  return (
    <span class="win-rate">
      <span class="bar" aria-hidden="true">
        <i class="won" style={{ width: share(tally.wins) }} />
        <i class="drawn" style={{ width: share(tally.draws) }} />
      </span>
      <span>{percent(tally.wins, tally.games)}</span>
    </span>
  );
}

export function RatingChange({ change }: { change: number | undefined }): VNode {
  if (change === undefined) return <span class="change dim">–</span>;
  return <span class={`change ${change >= 0.5 ? "good" : change < -0.5 ? "bad" : "dim"}`}>{signed(change)}</span>;
}

/** The ends of a scale that includes every rating's likely range. */
export function scaleOf(ratings: Rating[]): [number, number] {
  const low = ratings.reduce((least, { mu, phi }) => Math.min(least, mu - 2 * phi), Infinity);
  return [low, ratings.reduce((most, { mu, phi }) => Math.max(most, mu + 2 * phi), low + 1)];
}

/** The likely range of a bot's true strength. */
export function RatingRange({ of: { mu, phi }, scale: [low, high] }: { of: Rating; scale: [number, number] }): VNode {
  const share = (length: number): string => `${(length / (high - low)) * 100}%`;
  const label = `Strength between ${points(mu - 2 * phi)} and ${points(mu + 2 * phi)}`;
  return (
    <span class="range" role="img" aria-label={label} title={label}>
      <i style={{ left: share(mu - 2 * phi - low), width: share(4 * phi) }} />
    </span>
  );
}
