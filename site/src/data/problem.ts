/** An error that can be shown to a visitor. The title says what is wrong, and the message says how to fix it. */
export class Problem extends Error {
  constructor(
    readonly title: string,
    message: string,
    /** The requested file does not exist. */
    readonly missing = false,
  ) {
    super(message);
  }
}

export function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem("Something went wrong", `Reload the page to try again. (${String(error)})`);
}
