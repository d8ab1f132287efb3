import type { ComponentChildren, VNode } from "preact";

/** A drawing of 100 by 100, stretched over the `.plot` that contains it. */
export function Lines({ children }: { children: ComponentChildren }): VNode {
  return (
    <svg class="lines" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      {children}
    </svg>
  );
}
