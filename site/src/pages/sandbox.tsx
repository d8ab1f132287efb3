/** The sandbox is built apart, in site/sandbox. This page makes room for it, or says how to get it. */
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Problem } from "../data/problem";
import { useLoad } from "../data/use-load";
import { useTitle } from "../router";
import { Failed, Loading, Notice } from "../ui/states";

const ENTRY = "/sandbox/main.js";

/** Reports whether this arena has the sandbox. */
async function mountIn(element: HTMLElement | null): Promise<boolean> {
  try {
    const { mount } = await import(/* @vite-ignore */ new URL(ENTRY, location.href).href);
    await mount?.(element);
    return Boolean(mount);
  } catch {
    throw new Problem("The sandbox did not load", "You may be offline, or the site may just have been updated.");
  }
}

export default function SandboxPage(): VNode {
  useTitle("Sandbox");
  const room = useRef<HTMLDivElement>(null);
  const { value: built, problem } = useLoad("sandbox", () => mountIn(room.current));
  return (
    <>
      {problem && <Failed problem={problem} retry={() => location.reload()} main />}
      {built === undefined && !problem && <Loading />}
      {built === false && (
        <Notice title="This arena was built without the sandbox" main>
          <p>
            Its editor and compilers are too large to keep in the repository. In a clone, with Go and Node.js 20.19 or
            later, run <code>scripts/build --acb</code> and then <code>./acb serve</code>. A release archive has them
            too.
          </p>
          <a class="button" href="/docs/getting-started">
            Start on your own machine instead
          </a>
        </Notice>
      )}
      <div ref={room} />
    </>
  );
}
