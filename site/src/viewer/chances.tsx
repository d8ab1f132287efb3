/** The win-probability curves under the board. */
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { IconButton } from "../ui/icons";
import { SeatMark } from "../ui/names";
import { Plot } from "./charts";
import type { Playback } from "./playback";
import { seatStyle } from "./seats";
import { type CriticalMoment, chanceText, lineAt } from "./story";

const LABEL_PIXELS = 58;

/** Each label is above its turn, unless it must move to avoid the previous label or the edge. */
function labelLeft(moments: CriticalMoment[], index: number, turns: number): string {
  const pushed = moments
    .slice(0, index + 1)
    .map(
      ({ turn }, i) => `max(0px, ${(turn / turns) * 100}% - ${LABEL_PIXELS / 2}px) + ${(index - i) * LABEL_PIXELS}px`,
    );
  return `min(max(${pushed.join(", ")}), 100% - ${(moments.length - index) * LABEL_PIXELS}px)`;
}

function CriticalMoments({ playback, current }: { playback: Playback; current?: CriticalMoment }): VNode {
  const { story, turns } = playback.show;
  return (
    <ol class="swings" aria-label="Critical moments">
      {story.moments.map((moment, i) => (
        <li key={i} style={{ "--seat": moment.seat === null ? "var(--soft)" : seatStyle(moment.seat).colour }}>
          <i
            style={{ left: `${(moment.from / turns) * 100}%`, width: `${((moment.to - moment.from) / turns) * 100}%` }}
          />
          <button
            type="button"
            style={{ left: labelLeft(story.moments, i, turns) }}
            title={`Turn ${moment.turn}: ${moment.text}`}
            aria-current={moment === current}
            onClick={() => playback.jumpTo(moment)}
          >
            {moment.seat !== null && <SeatMark seat={moment.seat} />}+{chanceText(moment.delta)}
            <span class="hidden">
              {" "}
              in turn {moment.turn}: {moment.text}
            </span>
          </button>
        </li>
      ))}
    </ol>
  );
}

export function Chances({ playback }: { playback: Playback }): VNode | null {
  const { turn, show } = playback;
  const { chances, moments } = show.story;
  const current = lineAt(moments, turn, playback.speed);
  const marks = useMemo(() => <CriticalMoments playback={playback} current={current} />, [playback, current]);
  if (chances.length === 0) return null;
  return (
    <section class="chances" aria-label="Win probability">
      <header>
        <h2>Win probability</h2>
        <ul>
          {show.replay.players.map(({ name }, seat) => (
            <li key={seat} title={name}>
              <SeatMark seat={seat} />
              <bdi class="hidden">{name}</bdi> {chanceText(chances[seat][turn])}
            </li>
          ))}
        </ul>
        {moments.length > 0 && (
          <>
            <p title={current?.text}>
              <bdi>{current?.text}</bdi>
            </p>
            <div class="skips">
              <IconButton
                icon="previous"
                label="Previous moment"
                keys=","
                disabled={moments[0].turn >= turn}
                onClick={() => playback.skip(-1, moments)}
              />
              <IconButton
                icon="next"
                label="Next moment"
                keys="."
                disabled={moments[moments.length - 1].turn <= turn}
                onClick={() => playback.skip(1, moments)}
              />
            </div>
          </>
        )}
      </header>
      <div class="curves">
        {moments.length > 0 && marks}
        <Plot playback={playback} values={chances} />
      </div>
    </section>
  );
}
