// Replacements for what AssemblyScript would import from JavaScript. asconfig.json tells the compiler to use them.
import { fd_write, random_get } from "./wasi_snapshot_preview1";

const scratch = memory.data(16);

function print(text: string): void {
  const line = String.UTF8.encode(`${text}\n`);
  store<usize>(scratch, changetype<usize>(line));
  store<i32>(scratch + 4, line.byteLength);
  fd_write(2, scratch, 1, scratch + 8);
}

export namespace terminal {
  export function log(text: string = ""): void {
    print(text);
  }
  export function warn(text: string = ""): void {
    print(text);
  }
  export function error(text: string = ""): void {
    print(text);
  }
}

export function fail(message: string | null = null, file: string | null = null, line: u32 = 0, column: u32 = 0): void {
  print(`${message ? message : "assertion failed"} (${file ? file : "unknown file"}:${line}:${column})`);
  unreachable();
}

export function entropy(): f64 {
  random_get(scratch, 4);
  return f64(load<u32>(scratch));
}
