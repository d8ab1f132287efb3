/** A browser lets a module's memory grow to 4 GiB unless the file sets a maximum, so this writes one into the file. */
import { MAX_MEMORY, MAX_TABLE_ENTRIES } from "./limits";

const [TYPES, TABLES, MEMORIES] = [1, 4, 5];
const HEADER = 8;
const PAGE = 1 << 16;
const FUNCTION_TYPE = 0x60;
/** i32, i64, f32, f64, v128, funcref and externref. Objects of any other type would be stored outside the memory. */
const PLAIN_TYPES = [0x7f, 0x7e, 0x7d, 0x7c, 0x7b, 0x70, 0x6f];
const UNSUPPORTED =
  "the module needs threads, 64-bit or several memories, or garbage collection: build it without them";

class Reader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  number(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at];
      this.at++;
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }
}

function encode(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...encode(value >>> 7)];
}

function requireSupported(supported: boolean): void {
  if (!supported) throw new Error(UNSUPPORTED);
}

function capLimits(reader: Reader, cap: number, refusal: string): number[] {
  const flags = reader.number();
  const least = reader.number();
  requireSupported(flags <= 1);
  if (least > cap) throw new Error(refusal);
  return [1, least, flags ? Math.min(cap, reader.number()) : cap];
}

function capTables(reader: Reader): number[] {
  const count = reader.number();
  const capped = [count];
  for (let i = 0; i < count; i++) {
    const type = reader.number();
    requireSupported(PLAIN_TYPES.includes(type));
    const refusal = "the module's tables are over the limit of 1,048,576 entries";
    capped.push(type, ...capLimits(reader, Math.floor(MAX_TABLE_ENTRIES / count), refusal));
  }
  return capped;
}

function capMemories(reader: Reader): number[] {
  const count = reader.number();
  requireSupported(count <= 1);
  const refusal = `the module starts with more than the limit of ${MAX_MEMORY >> 20} MiB of memory`;
  return count ? [count, ...capLimits(reader, MAX_MEMORY / PAGE, refusal)] : [count];
}

function checkTypes(reader: Reader): void {
  for (let types = reader.number(); types > 0; types--) {
    requireSupported(reader.number() === FUNCTION_TYPE);
    for (const _ of ["parameters", "results"]) {
      for (let values = reader.number(); values > 0; values--) requireSupported(PLAIN_TYPES.includes(reader.number()));
    }
  }
}

/** Returns the module with limits on its memory and tables. The file must be valid WebAssembly. */
export function withCaps(file: Uint8Array<ArrayBuffer>): Blob {
  const parts = [file.subarray(0, HEADER)];
  const reader = new Reader(file);
  for (reader.at = HEADER; reader.at < file.length; ) {
    const start = reader.at;
    const id = reader.number();
    const size = reader.number();
    const section = new Reader(file.subarray(reader.at, reader.at + size));
    reader.at += size;
    if (id === TYPES) checkTypes(section);
    if (id === TABLES || id === MEMORIES) {
      const body = (id === TABLES ? capTables : capMemories)(section).flatMap(encode);
      parts.push(Uint8Array.from([id, ...encode(body.length), ...body]));
    } else {
      parts.push(file.subarray(start, reader.at));
    }
  }
  return new Blob(parts);
}
