/** The clip maker. It is fetched when its tab is opened. An encoder is fetched when a clip is made. */

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { count } from "../data/format";
import { replayLink } from "../data/links";
import { useLoad } from "../data/use-load";
import { CopyButton } from "../ui/copy";
import { Icon } from "../ui/icons";
import { Segments } from "../ui/segments";
import { Await } from "../ui/states";
import { type Playback, type Range, SPEEDS } from "../viewer/playback";
import { rangeQueryOf } from "../viewer/use-playback";
import { captionsOf, FramePainter, loadLogo } from "./frame";
import type { Extras } from "./layout";
import { LIMITS, type Plan, PRESETS, type Preset, planClip } from "./plan";
import { Preview } from "./preview";
import { renderClip } from "./render";
import { Share } from "./share";
import { useClipJob } from "./use-clip-job";

const KINDS = [
  ["video", "MP4"],
  ["gif", "GIF"],
] as const;

const EXTRAS = [
  ["score", "Score"],
  ["curve", "Curve"],
  ["subtitles", "Subtitles"],
] as const;

function Format({ preset, onChange }: { preset: Preset; onChange(preset: Preset): void }): VNode {
  const ofKind = (kind: string): Preset[] => PRESETS.filter((each) => each.kind === kind);
  const pick = (kind: string, name: string): void =>
    onChange(ofKind(kind).find((each) => each.name === name) ?? ofKind(kind)[0]);
  return (
    <div class="row">
      <Segments label="Format" options={KINDS} value={preset.kind} onChange={(kind) => pick(kind, preset.name)} />
      <Segments
        label="Shape"
        options={ofKind(preset.kind).map(({ name }) => [name, name])}
        value={preset.name}
        onChange={(name) => pick(preset.kind, name)}
      />
    </div>
  );
}

/** The number is applied when the visitor has finished typing it, and the field is not changed before that. */
function RangeEndField({ playback, end, label }: { playback: Playback; end: keyof Range; label: string }): VNode {
  const field = useRef<HTMLInputElement>(null);
  const turn = playback.range?.[end] ?? 0;
  useLayoutEffect(() => {
    if (field.current) field.current.valueAsNumber = turn;
  }, [turn]);
  const apply = ({ currentTarget }: Event): void => {
    const input = currentTarget as HTMLInputElement;
    if (input.value === "") {
      input.valueAsNumber = turn;
      return;
    }
    const accepted = playback.moveRangeEnd(end, input.valueAsNumber, true);
    input.valueAsNumber = accepted;
  };
  return (
    <label>
      {label}
      <input ref={field} type="number" min={0} max={playback.show.turns} onChange={apply} />
    </label>
  );
}

function summaryOf({ preset, from, to, fps, frames, speed }: Plan, wantedSpeed: number): string {
  const facts = `${count(to - from, "turn")} · ${(frames / fps).toFixed(1)} s · ${preset.width}×${preset.height} · ${fps} fps`;
  if (speed === wantedSpeed) return facts;
  return `${facts}. Sped up to ${speed.toFixed(1)} turns/s, to last at most ${LIMITS[preset.kind].seconds} s.`;
}

interface Props {
  playback: Playback;
  matchId?: string;
  shown: boolean;
}

function Maker({ playback, matchId, shown, range, logo }: Props & { range: Range; logo: HTMLImageElement }): VNode {
  const { story, replay } = playback.show;
  const offered: Extras = { score: true, curve: story.chances.length > 0, subtitles: captionsOf(story).length > 0 };
  const [extras, setExtras] = useState(offered);
  const [preset, setPreset] = useState(PRESETS[0]);
  const { speed } = playback;
  const plan = useMemo(() => planClip(preset, range, speed), [preset, range, speed]);
  const { progress, clip, problem, start, cancel } = useClipJob();
  const outcome = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (clip || problem) outcome.current?.scrollIntoView({ block: "nearest" });
  }, [clip, problem]);
  const link = matchId && location.origin + replayLink(matchId, rangeQueryOf(range, playback.seat));

  const make = (): Promise<void> =>
    start(async (signal, onProgress) => {
      playback.step(0);
      const blob = await renderClip(new FramePainter(playback, plan, extras, logo), plan, signal, onProgress);
      const players = replay.players.map(({ name }) => name).join(" vs ");
      const stem = `${players.replace(/[^A-Za-z0-9]+/g, "-").slice(0, 80)}-${plan.from}-${plan.to}`;
      const name = `${stem}-${preset.width}x${preset.height}.${blob.type.split("/")[1]}`;
      const title = `${players}, turns ${plan.from} to ${plan.to}, on AI Code Battle`;
      return { file: new File([blob], name, { type: blob.type }), title, link };
    });
  return (
    <>
      <div class="preview">{shown && <Preview playback={playback} plan={plan} extras={extras} logo={logo} />}</div>
      <fieldset class="choices" aria-label="The clip’s settings" disabled={progress !== undefined}>
        <Format preset={preset} onChange={setPreset} />
        <div class="row">
          <RangeEndField playback={playback} end="from" label="From turn" />
          <RangeEndField playback={playback} end="to" label="To turn" />
          <label>
            Pace
            <select value={speed} onChange={(event) => playback.setSpeed(Number(event.currentTarget.value))}>
              {SPEEDS.map((each) => (
                <option key={each} value={each}>
                  {each} turns/s
                </option>
              ))}
            </select>
          </label>
        </div>
        <div class="row ticks">
          {EXTRAS.filter(([extra]) => offered[extra]).map(([extra, label]) => (
            <label key={extra} class="tick">
              <input
                type="checkbox"
                checked={extras[extra]}
                onChange={(event) => setExtras({ ...extras, [extra]: event.currentTarget.checked })}
              />
              {label}
            </label>
          ))}
        </div>
      </fieldset>
      <p class="summary dim">{summaryOf(plan, speed)}</p>
      <div class="actions">
        <button
          type="button"
          class={`button small ${clip || progress !== undefined ? "" : "primary"}`}
          onClick={progress === undefined ? make : cancel}
        >
          {progress === undefined ? "Make the clip" : "Cancel"}
        </button>
        {progress === undefined ? (
          <>
            <button type="button" class="button small" onClick={() => playback.playRange()}>
              <Icon name="play" /> Preview
            </button>
            {link && <CopyButton icon="link" label="Link to turns" text={link} />}
          </>
        ) : (
          <progress aria-label="Making the clip" value={progress} />
        )}
      </div>
      <div ref={outcome} class="result">
        {problem && (
          <p class="callout bad" role="alert">
            {problem.title}. {problem.message}
          </p>
        )}
        {clip && <Share clip={clip} />}
      </div>
    </>
  );
}

export function ClipPanel(props: Props): VNode {
  // While this panel is hidden the viewer has no range, so the panel keeps the last one.
  const last = useRef<Range | null>(null);
  last.current = props.playback.range ?? last.current;
  const range = last.current;
  return (
    <Await loaded={useLoad("logo", loadLogo)}>
      {(logo) => range && <Maker {...props} range={range} logo={logo} />}
    </Await>
  );
}
