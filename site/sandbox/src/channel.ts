/** Remote calls to a web worker. Besides the results of calls, a worker may send messages, called notes, at any time. */

type Message<Note> = { id: number; value?: unknown; error?: string } | { note: Note };
type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

export class Remote<Api extends Methods<Api>, Note = never> {
  onNote: (note: Note) => void = () => {};
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private calls = 0;
  private ended?: Error;

  constructor(private readonly worker: Worker) {
    worker.onmessage = ({ data }: MessageEvent<Message<Note>>) => {
      if ("note" in data) return this.onNote(data.note);
      const call = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if (data.error === undefined) call?.resolve(data.value);
      else call?.reject(new Error(data.error));
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.close(event.message || "part of the sandbox did not load: check your connection, and reload the page");
    };
  }

  get closed(): boolean {
    return this.ended !== undefined;
  }

  call<Name extends keyof Api>(name: Name, ...args: Parameters<Api[Name]>): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      this.calls++;
      this.waiting.set(this.calls, { resolve, reject });
      this.worker.postMessage({ id: this.calls, name, args });
    });
  }

  /** Ends the worker, even in an endless loop. */
  close(reason = "stopped"): void {
    this.ended ??= new Error(reason);
    this.worker.terminate();
    for (const call of this.waiting.values()) call.reject(this.ended);
    this.waiting.clear();
  }
}

/** Called inside a worker, to answer the calls of a `Remote`. */
export function expose<Api extends Methods<Api>>(api: Api): void {
  self.onmessage = async ({
    data: { id, name, args },
  }: MessageEvent<{ id: number; name: keyof Api; args: never[] }>) => {
    try {
      postMessage({ id, value: await api[name](...args) });
    } catch (error) {
      postMessage({ id, error: messageOf(error) });
    }
  };
}

export function sendNote<Note>(note: Note): void {
  postMessage({ note });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
