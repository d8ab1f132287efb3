/** The sandbox is built separately, in site/sandbox. This page loads it, waits for it, or says how to get it. */
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Problem } from "../data/problem";
import { useLoad } from "../data/use-load";
import { useTitle } from "../router";
import { Failed, Loading, Notice } from "../ui/states";

const ENTRY = "/sandbox/main.js";
const STATUS = "/sandbox/status.json";
const POLL_MS = 250;

/** The site's own status file says "missing". The sandbox's build writes "ready", and scripts/run the others. */
type State = "ready" | "preparing" | "failed" | "no-node" | "missing";

async function mountIfReady(element: HTMLElement | null, signal: AbortSignal): Promise<State> {
  try {
    const response = await fetch(STATUS, { signal });
    const { state }: { state: State } = await response.json();
    if (state === "ready") {
      const { mount } = await import(/* @vite-ignore */ new URL(ENTRY, location.href).href);
      await mount(element);
    }
    return state;
  } catch {
    throw new Problem("The sandbox did not load", "You may be offline, or the site may just have been updated.");
  }
}

function Unavailable({ state }: { state: Exclude<State, "ready" | "preparing"> }): VNode {
  const title = {
    failed: "The sandbox could not be built",
    "no-node": "The sandbox needs Node.js",
    missing: "This arena was started without the sandbox",
  }[state];
  return (
    <Notice title={title} main>
      {state === "failed" ? (
        <p>
          The reason is in the terminal where the arena runs. Fix it, and start <code>scripts/run</code> again.
        </p>
      ) : (
        <p>
          Its editor and compilers are too large to keep in the repository. Install Node.js 20.19 or later, and start
          the arena with <code>scripts/run</code>, which builds them. A release archive has them too.
        </p>
      )}
      <a class="button" href="/docs/getting-started">
        Start on your own machine instead
      </a>
    </Notice>
  );
}

function Preparing(): VNode {
  return (
    <div role="status">
      <Notice title="The sandbox is being prepared" main>
        <p>
          Its first build takes a few minutes. This page opens it as soon as it is ready, and the ladder is already
          running.
        </p>
        <a class="button" href="/">
          Watch a match while you wait
        </a>
      </Notice>
    </div>
  );
}

export default function SandboxPage(): VNode {
  useTitle("Sandbox");
  const container = useRef<HTMLDivElement>(null);
  const { value: state, problem } = useLoad(
    "sandbox",
    (signal) => mountIfReady(container.current, signal),
    (latest) => (latest === "preparing" ? POLL_MS : undefined),
  );
  return (
    <>
      {problem && <Failed problem={problem} retry={() => location.reload()} main />}
      {!problem && !state && <Loading />}
      {!problem && state === "preparing" && <Preparing />}
      {!problem && state && state !== "preparing" && state !== "ready" && <Unavailable state={state} />}
      <div ref={container} />
    </>
  );
}
