import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export const ROW_HEIGHT = 28;
/** Extra rows outside the visible area, so that the Tab key can reach them. */
const SPARE_ROWS = 2;

interface Rows {
  scroller: RefObject<HTMLDivElement | null>;
  /** The range of rows to render. */
  first: number;
  last: number;
  /** Subtracted from a row's index to give its key, so that a far jump rewrites the rows instead of making new ones. */
  keyBase: number;
}

/**
 * Computes which rows of a long list are in view, and scrolls to row `followed` when that changes.
 * It reads no layout while rendering: that would double the cost of a seek.
 */
export function useRows(count: number, followed: number, mayScroll: (box: Element) => boolean): Rows {
  const scroller = useRef<HTMLDivElement>(null);
  const seen = useRef({ top: 0, height: 0, keyBase: 0, scrollDue: false, following: "" }).current;
  const [, setRevision] = useState(0);
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box) return;
    const measure = (): void => {
      if (seen.top === box.scrollTop && seen.height === box.clientHeight) return;
      seen.top = box.scrollTop;
      seen.height = box.clientHeight;
      setRevision((revision) => revision + 1);
    };
    const sizes = new ResizeObserver(measure);
    sizes.observe(box);
    box.addEventListener("scroll", measure);
    return () => sizes.disconnect();
  }, []);

  const inView = Math.ceil(seen.height / ROW_HEIGHT);
  const following = `${followed} ${count} ${seen.height}`;
  const below = followed * ROW_HEIGHT - seen.top;
  const outOfView = below < 0 || below > seen.height - 2 * ROW_HEIGHT;
  if (following !== seen.following && outOfView && scroller.current && mayScroll(scroller.current)) {
    const wanted = (followed - Math.floor(inView / 3)) * ROW_HEIGHT;
    const top = Math.max(0, Math.min(wanted, count * ROW_HEIGHT - seen.height));
    const rows = Math.floor(top / ROW_HEIGHT) - Math.floor(seen.top / ROW_HEIGHT);
    if (Math.abs(rows) > inView) seen.keyBase += rows;
    seen.top = top;
    seen.scrollDue = true;
  }
  seen.following = following;
  useLayoutEffect(() => {
    if (seen.scrollDue) scroller.current?.scrollTo(0, seen.top);
    seen.scrollDue = false;
  });

  const top = Math.min(Math.floor(seen.top / ROW_HEIGHT), Math.max(0, count - inView));
  return { scroller, first: Math.max(0, top - SPARE_ROWS), last: top + inView + SPARE_ROWS, keyBase: seen.keyBase };
}
