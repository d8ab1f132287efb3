import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  text: string;
  /** Lines that this text lacks are marked as new. */
  before?: string;
}

/** Each line of a text, and whether an earlier text lacks it. */
export function linesOf(text: string, before = text): { line: string; added: boolean }[] {
  const split = (whole: string): string[] => whole.trimEnd().split(/\r?\n/);
  const known = new Set(split(before).map((line) => line.trim()));
  return split(text).map((line) => ({ line, added: line.trim() !== "" && !known.has(line.trim()) }));
}

/** Text that nobody has checked, such as a model's answer. */
export function Code({ label, text, before }: Props): VNode {
  const box = useRef<HTMLElement>(null);
  // The first change may lie far down a long file.
  useEffect(() => {
    const change = box.current?.querySelector("ins");
    if (!box.current || !change || change.offsetTop + change.offsetHeight <= box.current.clientHeight) return;
    box.current.scrollTop = change.offsetTop - box.current.clientHeight / 4;
  }, [text, before]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section ref={box} class="code" aria-label={label} tabIndex={0}>
      <pre>
        {before === undefined
          ? text
          : linesOf(text, before).map(({ line, added }) =>
              added ? <ins>{`${line}\n`}</ins> : <span>{`${line}\n`}</span>,
            )}
      </pre>
    </section>
  );
}
