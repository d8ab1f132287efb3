import { messageOf } from "../channel";
import { withCaps } from "./caps";
import { MAX_FILE } from "./limits";
import { type Host, WASI, wasi } from "./wasi";

const MAGIC = "\0asm\x01\0\0\0";
const REQUIRED = {
  alloc: "alloc(len: i32) → i32",
  init: "init(ptr: i32, len: i32)",
  compute_moves: "compute_moves(ptr: i32, len: i32) → i32",
  free_result: "free_result(ptr: i32)",
};

function checkImports(module: WebAssembly.Module): void {
  const offered = wasi({ seed: "" } as Host);
  for (const { module: from, name, kind } of WebAssembly.Module.imports(module)) {
    if (kind === "memory") throw new Error("the module imports its memory: it must make its own, and export it");
    if (from !== WASI || kind !== "function" || !Object.hasOwn(offered, name)) {
      const shown = `${from}.${name}`.slice(0, 80);
      throw new Error(`the module imports "${shown}", which is unknown: a bot may import only WASI preview 1`);
    }
  }
}

function checkExports(module: WebAssembly.Module): void {
  const kinds = new Map(WebAssembly.Module.exports(module).map(({ name, kind }) => [name, kind]));
  if (kinds.get("memory") !== "memory") throw new Error('the module does not export "memory"');
  for (const [name, shape] of Object.entries(REQUIRED)) {
    if (kinds.get(name) !== "function") throw new Error(`the module does not export "${name}": it needs ${shape}`);
  }
}

/** Checks that a file has the bot interface, and compiles it with the memory limits. None of its code runs. */
export async function admit(file: Blob): Promise<WebAssembly.Module> {
  if (file.size > MAX_FILE)
    throw new Error(`the module is over the limit of ${MAX_FILE >> 20} MiB: build it for release`);
  if ((await file.slice(0, MAGIC.length).text()) !== MAGIC) {
    throw new Error("this is not a WebAssembly module: give the .wasm file that the compiler wrote");
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!WebAssembly.validate(bytes)) {
    const cause = await WebAssembly.compile(bytes).then(() => "", messageOf);
    throw new Error(`the module does not load: the file is damaged or cut short (${cause})`);
  }
  const module = await WebAssembly.compile(await withCaps(bytes).arrayBuffer());
  checkImports(module);
  checkExports(module);
  return module;
}
