/** Which turns a clip shows, at what size and for how long. */
import type { Show } from "../viewer/open";
import type { Range } from "../viewer/playback";

export interface Preset {
  name: string;
  kind: keyof typeof LIMITS;
  width: number;
  height: number;
}

export const LIMITS = {
  video: { fps: 30, seconds: 60, bytes: 15_000_000 },
  gif: { fps: 10, seconds: 10, bytes: 5_000_000 },
};

export const PRESETS: Preset[] = [
  { name: "Wide", kind: "video", width: 1920, height: 1080 },
  { name: "Square", kind: "video", width: 1080, height: 1080 },
  { name: "Tall", kind: "video", width: 1080, height: 1920 },
  { name: "Wide", kind: "gif", width: 640, height: 360 },
  { name: "Square", kind: "gif", width: 480, height: 480 },
];

export interface Plan extends Range {
  preset: Preset;
  /** Turns per second. It is higher than the requested speed if the clip would otherwise be too long. */
  speed: number;
  fps: number;
  frames: number;
}

const DEFAULT_TURNS = 20;
/** The last board is shown this long, so that the end of a looping clip can be seen. */
const HOLD_SECONDS = 0.5;

/** The turns around the nearest critical moment. If there is none, it uses the nearest key event, or else `turn`. */
export function defaultRange({ story, events, turns }: Show, turn: number): Range {
  const moments: { turn: number }[] = story.moments.length > 0 ? story.moments : events.filter((e) => e.kind === "key");
  const [nearest] = moments.toSorted((a, b) => Math.abs(a.turn - turn) - Math.abs(b.turn - turn));
  const from = Math.max(0, Math.min(turns - DEFAULT_TURNS, (nearest?.turn ?? turn) - DEFAULT_TURNS / 2));
  return { from, to: Math.min(turns, from + DEFAULT_TURNS) };
}

export function planClip(preset: Preset, { from, to }: Range, wantedSpeed: number): Plan {
  const { fps, seconds } = LIMITS[preset.kind];
  const speed = Math.max(wantedSpeed, (to - from) / (seconds - HOLD_SECONDS));
  return { preset, from, to, speed, fps, frames: Math.round(((to - from) / speed + HOLD_SECONDS) * fps) };
}

/** The number of turns that have been played at a frame. */
export function timeOf({ from, to, speed, fps }: Plan, frame: number): number {
  return Math.min(to, from + (frame / fps) * speed);
}
