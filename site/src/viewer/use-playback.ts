import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { integerParam } from "../data/query";
import type { Show } from "./open";
import { Playback, type Range, type Start } from "./playback";

/** Starts playing a replay, and renders the component again whenever its turn or a setting changes. */
export function usePlayback(show: Show, start: Start): Playback {
  const reducedMotion = useMemo(() => matchMedia("(prefers-reduced-motion: reduce)"), []);
  const playback = useMemo(() => {
    const { matches } = reducedMotion;
    return new Playback(show, { ...start, playing: start.playing && !matches }, matches);
  }, [show]);
  const [, setRevision] = useState(0);
  useLayoutEffect(() => playback.subscribe(() => setRevision(playback.revision)), [playback]);
  useEffect(() => {
    const follow = (): void => {
      playback.reducedMotion = reducedMotion.matches;
    };
    reducedMotion.addEventListener("change", follow);
    return () => reducedMotion.removeEventListener("change", follow);
  }, [playback]);
  return playback;
}

/** A link with a turn opens paused on it, and one with a range plays it. */
export function startOf(query: URLSearchParams): Start {
  const [from, to, turn, seat] = ["from", "to", "turn", "seat"].map((key) => integerParam(query, key));
  const range = from !== undefined && to !== undefined && from < to ? { from, to } : undefined;
  return { range, turn: turn ?? from, seat, playing: turn === undefined };
}

export function queryOf({ turn, seat }: Playback): string {
  return `?turn=${turn}${seat === null ? "" : `&seat=${seat}`}`;
}

export function rangeQueryOf({ from, to }: Range, seat: number | null): string {
  return `?from=${from}&to=${to}${seat === null ? "" : `&seat=${seat}`}`;
}
