/** WASI preview 1 for a module that may print, read the clock and get random bytes, and has no files or network. */

export const WASI = "wasi_snapshot_preview1";

const [SUCCESS, BAD_FILE, NOT_SUPPORTED] = [0, 8, 52];
const REFUSED = `fd_advise fd_allocate fd_close fd_datasync fd_fdstat_set_flags fd_fdstat_set_rights fd_filestat_get
  fd_filestat_set_size fd_filestat_set_times fd_pread fd_prestat_get fd_prestat_dir_name fd_pwrite fd_readdir
  fd_renumber fd_seek fd_sync fd_tell path_create_directory path_filestat_get path_filestat_set_times path_link
  path_open path_readlink path_remove_directory path_rename path_symlink path_unlink_file sock_accept sock_recv
  sock_send sock_shutdown`.split(/\s+/);

export interface Host {
  memory(): WebAssembly.Memory;
  print(bytes: Uint8Array): void;
  /** Decides the random bytes. */
  seed: string;
  /** The module's only argument, if it has one. */
  argument?: string;
}

/** xorshift32 from the FNV-1a hash of the seed, as in layers/wasmbot. */
function randomNumbers(seed: string): () => number {
  let state = new TextEncoder().encode(seed).reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state;
  };
}

export function wasi(host: Host): Record<string, (...args: never[]) => number> {
  const view = (): DataView => new DataView(host.memory().buffer);
  const bytes = (at: number, length: number): Uint8Array => new Uint8Array(host.memory().buffer, at, length);
  const put = (at: number, value: number): number => {
    view().setUint32(at, value, true);
    return SUCCESS;
  };
  const putTime = (at: number, milliseconds: number): number => {
    view().setBigUint64(at, BigInt(Math.round(milliseconds * 1e6)), true);
    return SUCCESS;
  };
  const argument = new TextEncoder().encode(host.argument ? `${host.argument}\0` : "");
  const nextRandom = randomNumbers(host.seed);
  return {
    ...Object.fromEntries(REFUSED.map((name) => [name, () => BAD_FILE])),
    args_sizes_get: (count: number, size: number) => put(count, host.argument ? 1 : 0) | put(size, argument.length),
    args_get(list: number, text: number) {
      bytes(text, argument.length).set(argument);
      return host.argument ? put(list, text) : SUCCESS;
    },
    environ_sizes_get: (count: number, size: number) => put(count, 0) | put(size, 0),
    environ_get: () => SUCCESS,
    clock_res_get: (_: number, at: number) => putTime(at, 0.1),
    clock_time_get: (clock: number, _: bigint, at: number) => putTime(at, clock ? performance.now() + 1 : Date.now()),
    random_get(at: number, length: number) {
      const into = bytes(at, length);
      for (let i = 0; i < length; i++) into[i] = nextRandom();
      return SUCCESS;
    },
    fd_fdstat_get(file: number, at: number) {
      const CHARACTER_DEVICE = 2;
      if (file >>> 0 > 2) return BAD_FILE;
      bytes(at, 24).fill(0)[0] = CHARACTER_DEVICE;
      return SUCCESS;
    },
    fd_read: (file: number, _: number, __: number, read: number) => (file === 0 ? put(read, 0) : BAD_FILE),
    fd_write(file: number, vectors: number, count: number, written: number) {
      if (file !== 1 && file !== 2) return BAD_FILE;
      let total = 0;
      for (let at = vectors; at < vectors + 8 * count; at += 8) {
        const text = bytes(view().getUint32(at, true), view().getUint32(at + 4, true));
        host.print(text);
        total += text.length;
      }
      return put(written, total);
    },
    /** Reports every subscribed event as having happened already, so a module never waits. */
    poll_oneoff(subscriptions: number, events: number, count: number, ready: number) {
      for (let i = 0; i < count; i++) {
        const wanted = bytes(subscriptions + 48 * i, 9).slice();
        const event = bytes(events + 32 * i, 32).fill(0);
        event.set(wanted.subarray(0, 8));
        event[10] = wanted[8];
      }
      return put(ready, count);
    },
    sched_yield: () => SUCCESS,
    proc_raise: () => NOT_SUPPORTED,
    proc_exit(code: number) {
      throw new Error(`the module exited with code ${code}`);
    },
  };
}
