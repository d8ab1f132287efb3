import { useEffect, useState } from "preact/hooks";
import { asProblem, type Problem } from "./problem";

export const EACH_MINUTE = 60_000;
/** How soon to check again for something that is expected shortly. The wait grows each time, up to a minute. */
export const SOON = 2_000;
const BACK_OFF = 1.2;

/** If neither value nor problem is set, it is loading. If both are set, a refresh failed and the value is old. */
export interface Loaded<T> {
  value?: T;
  problem?: Problem;
  retry(): void;
}

/** Loads again whenever `key` changes, and after the number of milliseconds that `again` returns, if any. */
export function useLoad<T>(
  key: string,
  load: (signal: AbortSignal) => Promise<T>,
  again?: (value?: T, problem?: Problem) => number | undefined,
): Loaded<T> {
  const [state, setState] = useState<{ key?: string; value?: T; problem?: Problem }>({});
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    const cancel = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    let value = state.key === key ? state.value : undefined;
    let delayFactor = 1;
    const run = async (): Promise<void> => {
      let problem: Problem | undefined;
      try {
        value = await load(cancel.signal);
      } catch (error) {
        problem = asProblem(error);
      }
      if (cancel.signal.aborted) return;
      setState({ key, value, problem });
      const delay = again?.(value, problem);
      if (delay !== undefined) timer = setTimeout(runWhenVisible, Math.min(EACH_MINUTE, delay * delayFactor));
      delayFactor *= BACK_OFF;
    };
    const runWhenVisible = (): void => {
      if (!document.hidden) void run();
      else document.addEventListener("visibilitychange", runWhenVisible, { once: true, signal: cancel.signal });
    };
    void run();
    return () => {
      cancel.abort();
      clearTimeout(timer);
    };
  }, [key, attempt]);
  const retry = (): void => {
    setState({ ...state, problem: undefined });
    setAttempt(attempt + 1);
  };
  return state.key === key ? { value: state.value, problem: state.problem, retry } : { retry };
}
