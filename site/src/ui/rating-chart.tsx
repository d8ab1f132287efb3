import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { dateTime, points } from "../data/format";
import type { Profile } from "../generated/published";
import { scaleOf } from "./figures";
import { Lines } from "./lines";

const GRID_STEPS = [25, 50, 100, 200, 250, 500, 1000, 2500];

/** Needs two points or more. They are spaced evenly, because the time between matches varies a lot. */
export function RatingChart({ history }: { history: Profile["rating_history"] }): VNode {
  const [pointed, setPointed] = useState<number | null>(null);
  const last = history.length - 1;
  const [low, high] = scaleOf(history);
  const step = GRID_STEPS.find((size) => (high - low) / size <= 5) ?? high - low;
  const levels = Array.from({ length: 6 }, (_, i) => (Math.ceil(low / step) + i) * step).filter(
    (level) => level <= high,
  );
  const height = (rating: number): number => ((rating - low) / (high - low)) * 100;
  const line = (deviations: number): string[] =>
    history.map(
      ({ mu, phi }, i) => `${((i / last) * 100).toFixed(2)},${(100 - height(mu + deviations * phi)).toFixed(2)}`,
    );
  const point = (event: PointerEvent): void => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    setPointed(Math.max(0, Math.min(last, Math.round(((event.clientX - box.left) / box.width) * last))));
  };
  const index = Math.min(pointed ?? last, last);
  const shown = history[index];
  return (
    <figure class="rating-chart card">
      <div
        class="plot"
        role="img"
        aria-label={`The rating went from ${points(history[0].rating)} to ${points(history[last].rating)}`}
        onPointerMove={point}
        onPointerLeave={() => setPointed(null)}
      >
        {levels.map((level) => (
          <span key={level} class="level" style={{ bottom: `${height(level)}%` }}>
            {points(level)}
          </span>
        ))}
        <Lines>
          <polygon class="band" points={[...line(2), ...line(-2).reverse()].join(" ")} />
          <polyline class="mean" points={line(0).join(" ")} />
          <polyline class="shown" points={line(-2).join(" ")} />
        </Lines>
        <i class="dot" style={{ left: `${(index / last) * 100}%`, bottom: `${height(shown.rating)}%` }} />
      </div>
      <figcaption>
        <span>
          {shown.phi === 0
            ? "Its mean over the maps, match by match."
            : "The band is its likely strength, match by match. The rating is the lower edge."}
        </span>
        <span>
          {dateTime(shown.at)} · <b>{points(shown.rating)}</b>
        </span>
      </figcaption>
    </figure>
  );
}
