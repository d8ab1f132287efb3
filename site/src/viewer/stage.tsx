import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "../ui/icons";
import { ZOOM_STEP } from "./keys";
import type { Playback } from "./playback";
import { runScreen } from "./screen";

interface Props {
  playback: Playback;
  /** The board can be zoomed and panned. */
  movable?: boolean;
  /** Drawn over the board. */
  children?: ComponentChildren;
}

export function Stage({ playback, movable, children }: Props): VNode {
  const board = useRef<HTMLCanvasElement>(null);
  const minimap = useRef<HTMLCanvasElement>(null);
  const readout = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    const widgets = minimap.current && readout.current && { minimap: minimap.current, readout: readout.current };
    return board.current ? runScreen(board.current, playback, widgets ?? undefined) : undefined;
  }, [playback]);
  const { camera, show } = playback;
  return (
    <div class={movable ? "stage movable" : "stage"}>
      <canvas ref={board} class="board" role="img" aria-label={`The board at turn ${playback.turn} of ${show.turns}`} />
      {movable && (
        <>
          <canvas ref={minimap} class="minimap" role="img" aria-label="Minimap" />
          <p ref={readout} class="readout" />
          <div class="zoom">
            <IconButton icon="plus" label="Zoom in" keys="+" onClick={() => camera.zoomBy(ZOOM_STEP)} />
            <IconButton icon="minus" label="Zoom out" keys="−" onClick={() => camera.zoomBy(1 / ZOOM_STEP)} />
            <IconButton icon="fit" label="Fit the board" keys="R" onClick={() => camera.reset()} />
          </div>
        </>
      )}
      {children}
    </div>
  );
}
