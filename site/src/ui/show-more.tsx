import type { VNode } from "preact";

/** `of` counts the whole list, such as "130 bots". */
export function ShowMore({ of, onClick }: { of: string; onClick(): void }): VNode {
  return (
    <p class="pager">
      <button type="button" class="button" onClick={onClick}>
        Show more of {of}
      </button>
    </p>
  );
}
