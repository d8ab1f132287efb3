import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  text: string;
  /** An earlier version of the text. Lines that it does not have are marked as new. */
  before?: string;
}

/** Each line of a text, and whether it is missing from an earlier text. */
export function linesOf(text: string, before = text): { line: string; added: boolean }[] {
  const split = (source: string): string[] => source.trimEnd().split(/\r?\n/);
  const known = new Set(split(before).map((line) => line.trim()));
  return split(text).map((line) => ({ line, added: line.trim() !== "" && !known.has(line.trim()) }));
}

/** Displays untrusted text, such as a model's answer. */
export function Code({ label, text, before }: Props): VNode {
  const box = useRef<HTMLElement>(null);
  // The first change may be far down a long file.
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
