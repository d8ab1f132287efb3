import { TOO_LARGE } from "./limits";
import { type Host, WASI, wasi } from "./wasi";

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** A running bot or engine module. It takes text through `alloc`, and returns a length followed by text. */
export class Instance {
  private constructor(private readonly exports: WebAssembly.Exports) {}

  static async start(module: WebAssembly.Module, host: Omit<Host, "memory">): Promise<Instance> {
    let instance: Instance | undefined;
    const memory = (): WebAssembly.Memory => {
      if (!instance) throw new Error("the module calls WASI from its start section: export that code as _initialize");
      return instance.memory;
    };
    instance = new Instance((await WebAssembly.instantiate(module, { [WASI]: wasi({ ...host, memory }) })).exports);
    if (instance.exports._initialize) instance.call("_initialize");
    return instance;
  }

  get memory(): WebAssembly.Memory {
    return this.exports.memory as WebAssembly.Memory;
  }

  call(name: string, ...args: number[]): number {
    return (this.exports[name] as (...args: number[]) => number)(...args) >>> 0;
  }

  send(name: string, text: string): number {
    const bytes = encoder.encode(text);
    const at = this.call("alloc", bytes.length);
    this.span("alloc", at, 0, bytes.length).set(bytes);
    return this.call(name, at, bytes.length);
  }

  /** The text at a pointer that the function `name` returned. */
  read(name: string, at: number, limit = Infinity): string {
    this.span(name, at, 0, 4);
    const length = new DataView(this.memory.buffer).getUint32(at, true);
    if (length > limit) throw new Error(TOO_LARGE);
    return decoder.decode(this.span(name, at, 4, length));
  }

  private span(name: string, at: number, offset: number, length: number): Uint8Array {
    const { buffer } = this.memory;
    if (at + offset + length > buffer.byteLength) {
      throw new Error(`${name} returned ${at}, and what should be there runs outside the module's memory`);
    }
    return new Uint8Array(buffer, at + offset, length);
  }
}
