import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { wholeIn } from "../data/query";
import type { Show } from "./open";
import { Playback, type Range, type Start } from "./playback";

/** Starts a show, and renders the component again whenever its turn or a setting changes. */
export function usePlayback(show: Show, start: Start): Playback {
  const reducedMotion = useMemo(() => matchMedia("(prefers-reduced-motion: reduce)"), []);
  const playback = useMemo(() => {
    const calm = reducedMotion.matches;
    return new Playback(show, { ...start, playing: start.playing && !calm }, calm);
  }, [show]);
  const [, setRevision] = useState(0);
  useLayoutEffect(() => playback.subscribe(() => setRevision(playback.revision)), [playback]);
  useEffect(() => {
    const follow = (): void => {
      playback.calm = reducedMotion.matches;
    };
    reducedMotion.addEventListener("change", follow);
    return () => reducedMotion.removeEventListener("change", follow);
  }, [playback]);
  return playback;
}

/** A link with a turn opens paused on it, and one with a range plays it. */
export function startOf(query: URLSearchParams): Start {
  const [from, to, turn, seat] = ["from", "to", "turn", "seat"].map((key) => wholeIn(query, key));
  const range = from !== undefined && to !== undefined && from < to ? { from, to } : undefined;
  return { range, turn: turn ?? from, seat, playing: turn === undefined };
}

export function queryOf({ turn, seat }: Playback): string {
  return `?turn=${turn}${seat === null ? "" : `&seat=${seat}`}`;
}

export function rangeQueryOf({ from, to }: Range, seat: number | null): string {
  return `?from=${from}&to=${to}${seat === null ? "" : `&seat=${seat}`}`;
}
