/** The interface of a web worker that runs one bot. It sends what the bot prints as notes. */

export type Program = { module: WebAssembly.Module; argument?: string } | { python: string };

/** After an `error`, the worker can still play the next turn. If the worker throws, it is replaced. */
export type Reply = { body: string } | { error: string };

export interface BotWorker {
  /** Fetches a runtime. This does not count against any time limit. */
  load(): unknown;
  start(program: Program, matchId: string, config: string): unknown;
  /** Also returns the size of the bot's memory. */
  turn(request: string): Reply & { memory: number };
}
