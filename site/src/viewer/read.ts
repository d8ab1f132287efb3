/** Turns a replay file's bytes into JSON, however the file was saved. */
import { Problem } from "../data/problem";

export const MAX_BYTES = 64 * 1024 * 1024;
const MAX_GZIP_LAYERS = 2;
/** A file with more is not text, such as a video that was dropped by mistake. */
const MAX_STRAY_BYTES = 100_000;

type Bytes = Uint8Array<ArrayBuffer>;
type Warn = (warning: string) => void;

function truncated(): Problem {
  return new Problem("This replay is truncated or damaged", "Copy or download the file again.");
}

function notAReplay(): Problem {
  return new Problem("This is not a replay", "A replay is JSON, plain or gzipped, from “acb play --out FILE”.");
}

/** It guesses the encoding of invalid UTF-8 only if the caller can show a warning. Otherwise that is an error. */
export async function readJson(stream: ReadableStream<Bytes>, warn?: Warn): Promise<unknown> {
  let bytes = await collect(stream);
  for (let layer = 0; layer < MAX_GZIP_LAYERS && bytes[0] === 0x1f && bytes[1] === 0x8b; layer++) {
    bytes = await collect(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  }
  const text = decode(bytes, warn).trim();
  if (text === "") throw new Problem("This file is empty", "Make a replay with “acb play --out FILE”.");
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.startsWith("{")) throw notAReplay();
    if (!text.endsWith("}")) throw truncated();
    throw new Problem("This replay is truncated or damaged", `Its JSON is broken: ${(error as Error).message}.`);
  }
}

function decode(bytes: Bytes, warn?: Warn): string {
  const encoding = encodingOf(bytes);
  try {
    // In stream mode, a file that ends inside a character is not an encoding error. It is reported as truncated later.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    if (warn && encoding === "utf-8") return decodeWithStrayBytes(bytes, warn);
    throw new Problem(
      "This is not a replay in UTF-8",
      "If it is a replay that an editor saved, save it again as UTF-8.",
    );
  }
}

/** Keeps valid UTF-8, and reads each other byte as Windows-1252, as the acb command does. */
function decodeWithStrayBytes(bytes: Bytes, warn: Warn): string {
  const utf8 = new TextDecoder();
  const windows = new TextDecoder("windows-1252");
  let text = "";
  let validFrom = 0;
  let count = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = utf8Length(bytes, at);
    if (length === 0) {
      count++;
      if (count > MAX_STRAY_BYTES) throw notAReplay();
      text += utf8.decode(bytes.subarray(validFrom, at)) + windows.decode(bytes.subarray(at, at + 1));
      validFrom = at + 1;
    }
    at += length || 1;
  }
  const counted = count === 1 ? "1 byte is not valid UTF-8, and was" : `${count} bytes are not valid UTF-8, and were`;
  warn(`${counted} read as Windows-1252. If a name looks wrong, save the file again as UTF-8.`);
  return text + utf8.decode(bytes.subarray(validFrom));
}

/** The length of the UTF-8 character that starts at an index, or 0 if none does. The ranges are those of RFC 3629. */
function utf8Length(bytes: Bytes, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  const rest = bytes.subarray(at + 1, at + length);
  const valid = rest.length === length - 1 && rest[0] >= lowest && rest[0] <= highest;
  return valid && rest.every((byte) => byte >> 6 === 2) ? length : 0;
}

/** JSON starts with an ASCII character, so a zero byte identifies UTF-16 even without a byte-order mark. */
function encodingOf([first, second]: Bytes): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

async function collect(stream: ReadableStream<Bytes>): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (;;) {
    const { done, value } = await reader.read().catch(() => Promise.reject(truncated()));
    if (done) break;
    size += value.length;
    if (size > MAX_BYTES) {
      await reader.cancel();
      throw new Problem("This file is too large", "A replay can have at most 64 MiB, uncompressed. Play fewer turns.");
    }
    chunks.push(value);
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
