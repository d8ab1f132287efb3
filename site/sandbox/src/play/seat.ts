import { messageOf, Remote } from "../channel";
import type { BotWorker, Program } from "./bot";
import type { Answer, Failure } from "./engine";
import { START_SECONDS, TOO_LARGE, TURN_SECONDS } from "./limits";

type Connection = Remote<BotWorker, string>;

/** Python takes seconds to load, so its worker is kept for the next match. */
let idlePython: Connection | undefined;

class Timeout extends Error {}

async function within<T>(seconds: number, work: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Timeout(`no full answer within ${seconds}s`)), seconds * 1000);
  });
  return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}

function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof Timeout) return { kind: "timeout", detail: message };
  if (message === TOO_LARGE) return { kind: "too_large", detail: message };
  return { kind: "status", detail: "the bot raised an error", cause: message.slice(0, 300) };
}

/** One bot in one match, in a worker of its own. After a trap or a timeout, the next turn gets a new one. */
export class Seat {
  /** The most memory that the bot has had, in bytes. */
  memory = 0;
  private connection?: Connection;
  private started = false;
  private busy = false;
  /** Why the bot could not start. It is not tried again. */
  private startFailure?: Failure;

  constructor(
    private readonly program: Program,
    private readonly onPrint: (text: string) => void,
  ) {}

  async ask(request: string): Promise<Answer> {
    if (this.startFailure) return { failure: this.startFailure, ms: 0 };
    this.busy = true;
    const connection = this.connection ?? (await this.connect());
    let began = performance.now();
    try {
      if (!this.started) {
        const { match_id, config } = JSON.parse(request);
        await within(START_SECONDS, connection.call("start", this.program, match_id, JSON.stringify(config)));
        this.started = true;
        began = performance.now();
      }
      const reply = await within(TURN_SECONDS, connection.call("turn", request));
      const ms = performance.now() - began;
      this.memory = Math.max(this.memory, reply.memory);
      return "body" in reply ? { body: reply.body, ms } : { failure: failureOf(reply.error), ms };
    } catch (error) {
      const failure = failureOf(error);
      if (!this.started) this.startFailure = failure;
      // An error that stops Python from importing the strategy does no harm to the interpreter.
      if (this.started || error instanceof Timeout) this.discard();
      return { failure, ms: performance.now() - began };
    } finally {
      this.busy = false;
    }
  }

  close(): void {
    if (!("python" in this.program) || this.busy) this.connection?.close();
    else idlePython ??= this.connection;
    this.connection = undefined;
  }

  private discard(): void {
    this.connection?.close();
    this.connection = undefined;
    this.started = false;
  }

  private async connect(): Promise<Connection> {
    const python = "python" in this.program;
    const kept = python && !idlePython?.closed ? idlePython : undefined;
    if (python) idlePython = undefined;
    const connection =
      kept ??
      new Remote(
        python
          ? new Worker(new URL("./python.worker.ts", import.meta.url), { type: "module" })
          : new Worker(new URL("./module.worker.ts", import.meta.url), { type: "module" }),
      );
    connection.onNote = this.onPrint;
    this.connection = connection;
    if (!kept) await connection.call("load");
    return connection;
  }
}
