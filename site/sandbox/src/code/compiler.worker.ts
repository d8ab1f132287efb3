import { expose } from "../channel";
import { ASSEMBLY } from "./assembly";

/** A compile error. Offsets are in the strategy's text. An error in another file has none. */
export interface Mistake {
  message: string;
  start?: number;
  end?: number;
  line?: number;
}

export interface Compiled {
  module?: Blob;
  mistakes: Mistake[];
}

const ERROR = 3;

function flags(): string[] {
  const { entries, options } = JSON.parse(ASSEMBLY["asconfig.json"]);
  const aliases = options.use.flatMap((alias: string) => ["--use", alias]);
  return [...entries, "--debug", "--exportStart", options.exportStart, "--outFile", "bot.wasm", ...aliases];
}

const compiler = {
  async compile(strategy: string): Promise<Compiled> {
    // Imported here, since a worker that awaits at its top level would miss its first message.
    const asc = await import("assemblyscript/asc");
    const files = new Map(Object.entries({ ...ASSEMBLY, "strategy.ts": strategy }));
    files.delete("asconfig.json");
    const compiled: Compiled = { mistakes: [] };
    const { error } = await asc.main(flags(), {
      stdout: asc.createMemoryStream(),
      stderr: asc.createMemoryStream(),
      listFiles: () => [],
      readFile: (name) => files.get(name) ?? null,
      writeFile(name, content) {
        if (name === "bot.wasm") compiled.module = new Blob([content as Uint8Array<ArrayBuffer>]);
      },
      reportDiagnostic({ category, message, range }) {
        if (category !== ERROR) return;
        const path = range?.source.normalizedPath;
        if (range && path === "strategy.ts") {
          const { start, end } = range;
          compiled.mistakes.push({ message, start, end, line: strategy.slice(0, start).split("\n").length });
        } else {
          const hint = path === "module.ts" ? "The strategy must export function play(g: Game): void. " : "";
          compiled.mistakes.push({ message: `${hint}${message}${path ? ` (in ${path})` : ""}` });
        }
      },
    });
    if (error && compiled.mistakes.length === 0) compiled.mistakes.push({ message: error.message });
    return error ? { mistakes: compiled.mistakes } : compiled;
  },
};

export type Compiler = typeof compiler;

expose(compiler);
