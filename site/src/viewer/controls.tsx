import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { IconButton } from "../ui/icons";
import type { Show } from "./open";
import { type Playback, SPEEDS } from "./playback";
import { SubtitlesButton } from "./subtitles";

const MARK_SLOTS = 400;

/** Key events are marked above the track, and failed turns below it. */
function marksOf({ events, replay, turns }: Show): VNode {
  const path = (marked: number[], top: number): string =>
    [...new Set(marked.map((turn) => Math.round((turn / turns) * MARK_SLOTS)))].map((x) => `M${x} ${top}v5`).join("");
  const key = events.filter((event) => event.kind === "key").map((event) => event.turn);
  const failed = replay.calls.flatMap((calls) => calls.failures.map((failure) => failure.turn));
  return (
    <svg class="marks" viewBox={`0 0 ${MARK_SLOTS} 28`} preserveAspectRatio="none" aria-hidden="true">
      <path class="key" d={path(key, 3)} />
      {failed.length > 0 && <path class="fault" d={path(failed, 20)} />}
    </svg>
  );
}

export function PlayButton({ playback }: { playback: Playback }): VNode {
  const { playing, ended } = playback;
  return (
    <IconButton
      class="play"
      icon={playing ? "pause" : ended ? "again" : "play"}
      label={playing ? "Pause" : "Play"}
      onClick={() => playback.toggle()}
    />
  );
}

interface Props {
  playback: Playback;
  onFullScreen(): void;
  /** Drawn over the scrubber. */
  children?: ComponentChildren;
}

export function Controls({ playback, onFullScreen, children }: Props): VNode {
  const { show, turn, seat } = playback;
  const marks = useMemo(() => marksOf(show), [show]);
  return (
    <div class="controls">
      <div class="scrubber" style={{ "--played": turn / show.turns }}>
        {marks}
        <input
          type="range"
          aria-label="Turn"
          min={0}
          max={show.turns}
          value={turn}
          onInput={(event) => playback.step(event.currentTarget.valueAsNumber - playback.turn)}
        />
        {children}
      </div>
      <div class="transport">
        <IconButton icon="back" label="Step back" keys="←" onClick={() => playback.step(-1)} />
        <PlayButton playback={playback} />
        <IconButton icon="forward" label="Step forward" keys="→" onClick={() => playback.step(1)} />
        <p class="counter">
          <span class="dim">Turn</span> <b>{turn}</b> <span class="dim">/ {show.turns}</span>
        </p>
      </div>
      <div class="settings">
        <select
          aria-label="Speed"
          value={playback.speed}
          onChange={(event) => playback.setSpeed(Number(event.currentTarget.value))}
        >
          {SPEEDS.map((speed) => (
            <option key={speed} value={speed}>
              {speed} turns/s
            </option>
          ))}
        </select>
        {show.scene.hasFog && (
          <select
            aria-label="Point of view"
            value={seat ?? ""}
            onChange={({ currentTarget: { value } }) => playback.viewAs(value === "" ? null : Number(value))}
          >
            <option value="">No fog</option>
            {show.replay.players.map(({ name }, each) => (
              <option key={each} value={each}>
                Fog: {name}
              </option>
            ))}
          </select>
        )}
        <SubtitlesButton playback={playback} />
        {document.fullscreenEnabled && <IconButton icon="expand" label="Full screen" keys="F" onClick={onFullScreen} />}
      </div>
    </div>
  );
}
