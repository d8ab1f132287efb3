/** Keeps a canvas, and perhaps a minimap and a readout, showing a playback. */
import type { Camera } from "./camera";
import { attachGestures } from "./gestures";
import type { Playback } from "./playback";
import type { Moment, Painter, Point, Scene } from "./scene";

interface Instruments {
  minimap: HTMLCanvasElement;
  readout: HTMLElement;
}

const MAX_PIXEL_RATIO = 2;
/** While paused only the nodes pulse, and that needs few frames. */
const IDLE_FRAME_MS = 80;

function resize(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

function paintMinimap(
  canvas: HTMLCanvasElement,
  painter: Painter,
  world: Scene["world"],
  camera: Camera,
  moment: Moment,
): void {
  const scale = 208 / Math.max(world.width, world.height);
  const [width, height] = [Math.round(world.width * scale), Math.round(world.height * scale)];
  resize(canvas, width, height);
  const target = canvas.getContext("2d");
  if (!target) return;
  painter.paintOverview(target, width, height, moment);
  const across = Math.min(width, (camera.width / camera.scale) * scale);
  const down = Math.min(height, (camera.height / camera.scale) * scale);
  target.strokeStyle = "#ffffffb0";
  target.lineWidth = 2;
  const copies = world.wraps ? [-1, 0, 1] : [0];
  for (const i of copies) {
    for (const j of copies) {
      target.strokeRect(
        camera.x * scale - across / 2 + i * width,
        camera.y * scale - down / 2 + j * height,
        across,
        down,
      );
    }
  }
}

/** Returns the function that stops it. Without instruments the board cannot be moved. */
export function runScreen(canvas: HTMLCanvasElement, playback: Playback, instruments?: Instruments): () => void {
  const { camera } = playback;
  const { scene } = playback.show;
  const painter = scene.createPainter();
  const target = canvas.getContext("2d", { alpha: false });
  const stopped = new AbortController();
  let pointer: Point | null = null;
  let onScreen = true;
  let painted = { revision: -1, at: 0, reading: "" };
  let lastFrame = performance.now();

  const paint = (now: number): void => {
    const view = camera.view(Math.min(devicePixelRatio, MAX_PIXEL_RATIO));
    if (!target || view.width < 2 || view.height < 2) return;
    const moment = playback.moment(now / 1000);
    resize(canvas, view.width, view.height);
    painter.paint(target, view, moment);
    // The instruments follow whole turns, which spares most frames their cost.
    const reading = JSON.stringify([
      Math.round(moment.time),
      moment.seat,
      moment.bearing,
      pointer,
      view,
      painter.unfinished,
    ]);
    if (instruments && reading !== painted.reading) {
      const whole = { ...moment, time: Math.round(moment.time) };
      paintMinimap(instruments.minimap, painter, scene.world, camera, whole);
      instruments.minimap.classList.toggle("zoomed", camera.zoom > 1);
      instruments.readout.textContent = pointer ? scene.describe(camera.pointAt(pointer), whole) : "";
    }
    painted = { revision: playback.revision, at: now, reading };
  };
  const frame = (now: number): void => {
    request = requestAnimationFrame(frame);
    playback.tick((now - lastFrame) / 1000);
    lastFrame = now;
    const pulseDue = !playback.calm && now - painted.at > IDLE_FRAME_MS;
    if (onScreen && (pulseDue || painter.unfinished || painted.revision !== playback.revision)) paint(now);
  };
  let request = requestAnimationFrame(frame);

  const sizes = new ResizeObserver(([{ contentRect }]) => {
    camera.width = contentRect.width;
    camera.height = contentRect.height;
    playback.revision++;
    paint(performance.now());
  });
  const sightings = new IntersectionObserver((entries) => {
    onScreen = entries[entries.length - 1].isIntersecting;
  });
  sizes.observe(canvas);
  sightings.observe(canvas);

  if (instruments) {
    const { signal } = stopped;
    const hover = (at: Point | null): void => {
      pointer = at;
      playback.revision++;
    };
    const steer = (event: PointerEvent): void => {
      if (event.buttons !== 1) return;
      const { clientWidth, clientHeight } = instruments.minimap;
      const { width, height } = scene.world;
      camera.lookAt({ x: (event.offsetX / clientWidth) * width, y: (event.offsetY / clientHeight) * height });
    };
    attachGestures(canvas, camera, hover, signal);
    instruments.minimap.addEventListener("pointerdown", steer, { signal });
    instruments.minimap.addEventListener("pointermove", steer, { signal });
  }
  return () => {
    cancelAnimationFrame(request);
    sizes.disconnect();
    sightings.disconnect();
    stopped.abort();
  };
}
