import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { Lines } from "../ui/lines";
import type { Playback } from "./playback";
import type { Measure } from "./scene";
import { seatStyle } from "./seats";

const SAMPLES = 250;

type Values = Measure["values"];

function extentOf(values: Values, turns: number): { low: number; high: number } {
  let low = 0;
  let high = 1;
  for (const series of values) {
    for (let turn = 0; turn <= turns; turn++) {
      low = Math.min(low, series[turn]);
      high = Math.max(high, series[turn]);
    }
  }
  return { low, high };
}

function linesOf(values: Values, turns: number, low: number, high: number): VNode {
  const samples = Math.min(turns, SAMPLES);
  const points = (series: ArrayLike<number>): string =>
    Array.from({ length: samples + 1 }, (_, i) => {
      const height = (series[Math.round((i / samples) * turns)] - low) / (high - low);
      return `${((i / samples) * 100).toFixed(1)},${(100 - height * 100).toFixed(1)}`;
    }).join(" ");
  return (
    <Lines>
      {values.map((series, seat) => (
        <polyline key={seat} points={points(series)} stroke={seatStyle(seat).colour} />
      ))}
    </Lines>
  );
}

interface PlotProps {
  playback: Playback;
  values: Values;
  low?: number;
  high?: number;
}

/** A line for each seat, with a cursor on the turn. A click or a drag seeks. */
export function Plot({ playback, values, low = 0, high = 1 }: PlotProps): VNode {
  const { turn, show } = playback;
  const lines = useMemo(() => linesOf(values, show.turns, low, high), [values]);
  const x = `${(turn / show.turns) * 100}%`;
  const seek = (event: PointerEvent): void => {
    if (event.buttons !== 1) return;
    const box = (event.currentTarget as Element).getBoundingClientRect();
    playback.seek(((event.clientX - box.left) / box.width) * show.turns);
  };
  return (
    <div class="plot" onPointerDown={seek} onPointerMove={seek}>
      {lines}
      <svg class="cursor" aria-hidden="true">
        <line x1={x} x2={x} y2="100%" />
        {values.map((series, seat) => (
          <svg key={seat} x={x} y={`${((high - series[turn]) / (high - low)) * 100}%`} aria-hidden="true">
            <path d={seatStyle(seat).path} fill={seatStyle(seat).colour} transform="scale(4.5)" />
          </svg>
        ))}
      </svg>
    </div>
  );
}

function Chart({ playback, measure }: { playback: Playback; measure: Measure }): VNode {
  const { low, high } = useMemo(() => extentOf(measure.values, playback.show.turns), [measure]);
  return (
    <div class="chart" role="img" aria-label={`Chart of ${measure.label.toLowerCase()} by turn, up to ${high}`}>
      <p title={measure.hint}>
        {measure.label} <span class="dim">max {high}</span>
      </p>
      <Plot playback={playback} values={measure.values} low={low} high={high} />
    </div>
  );
}

export function Charts({ playback }: { playback: Playback }): VNode {
  const charted = playback.show.scene.measures.filter((measure) => measure.charted);
  return (
    <div class="charts">
      {charted.map((measure) => (
        <Chart key={measure.label} playback={playback} measure={measure} />
      ))}
    </div>
  );
}
