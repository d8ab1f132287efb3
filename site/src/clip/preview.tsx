import type { VNode } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Playback } from "../viewer/playback";
import { FramePainter } from "./frame";
import type { Extras } from "./layout";
import type { Plan } from "./plan";

const SHORT_SIDE = 432;
/** The camera sends no event when it moves. */
const CAMERA_POLL_MS = 250;

interface Props {
  playback: Playback;
  plan: Plan;
  extras: Extras;
  logo: HTMLImageElement;
}

/** The clip's frame for the turn that the viewer shows. */
export function Preview({ playback, plan, extras, logo }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const shrink = SHORT_SIDE / Math.min(plan.preset.width, plan.preset.height);
  const size = { width: Math.round(plan.preset.width * shrink), height: Math.round(plan.preset.height * shrink) };
  const paint = useMemo(() => {
    let last: { framing: string; painter: FramePainter; turn?: number } | undefined;
    return (): void => {
      const { camera, seat } = playback;
      const framing = [camera.x, camera.y, camera.zoom, camera.rotation.x, camera.rotation.y, seat].join();
      if (last?.framing !== framing) last = { framing, painter: new FramePainter(playback, plan, extras, logo, size) };
      const turn = Math.max(plan.from, Math.min(plan.to, playback.turn));
      const context = canvas.current?.getContext("2d");
      if (context && turn !== last.turn) last.painter.paint(context, turn);
      last.turn = turn;
    };
  }, [playback, plan, extras]);
  useEffect(paint);
  useEffect(() => {
    const timer = setInterval(paint, CAMERA_POLL_MS);
    return () => clearInterval(timer);
  }, [paint]);
  return <canvas ref={canvas} {...size} role="img" aria-label="Preview of the clip" />;
}
