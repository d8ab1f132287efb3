import { useEffect, useRef, useState } from "preact/hooks";
import { Problem } from "../data/problem";
import type { Clip } from "./share";

type Work = (signal: AbortSignal, onProgress: (share: number) => void) => Promise<Clip>;

interface State {
  /** From 0 to 1, while a clip is being made. */
  progress?: number;
  clip?: Clip;
  problem?: Problem;
}

/** Makes one clip at a time, and stops when the page is left. */
export function useClipJob(): State & { start(work: Work): Promise<void>; cancel(): void } {
  const [state, setState] = useState<State>({});
  const running = useRef<AbortController | null>(null);
  useEffect(() => () => running.current?.abort(), []);
  const cancel = (): void => {
    running.current?.abort();
    setState({});
  };
  const start = async (work: Work): Promise<void> => {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    const report = (next: State): void => {
      if (!signal.aborted) setState(next);
    };
    report({ progress: 0 });
    try {
      const clip = await work(signal, (progress) => report({ progress }));
      report({ clip });
    } catch (error) {
      const failed = new Problem("The clip could not be made", `Try again, or try another format. (${String(error)})`);
      report({ problem: error instanceof Problem ? error : failed });
    }
  };
  return { ...state, start, cancel };
}
