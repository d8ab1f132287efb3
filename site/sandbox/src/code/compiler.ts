import { Remote } from "../channel";
import type { Compiled, Compiler } from "./compiler.worker";

let remote: Remote<Compiler> | undefined;
let last: { strategy: string; compiled: Promise<Compiled> } | undefined;

/** Compiles strategies one at a time. The last result is cached, so Run reuses the work of the editor's check. */
export function compile(strategy: string): Promise<Compiled> {
  if (last?.strategy === strategy) return last.compiled;
  const next = async (): Promise<Compiled> => {
    remote ??= new Remote(new Worker(new URL("./compiler.worker.ts", import.meta.url), { type: "module" }));
    try {
      return await remote.call("compile", strategy);
    } catch (error) {
      remote?.close();
      remote = undefined;
      last = undefined;
      throw error;
    }
  };
  last = { strategy, compiled: (last?.compiled ?? Promise.resolve()).then(next, next) };
  return last.compiled;
}
