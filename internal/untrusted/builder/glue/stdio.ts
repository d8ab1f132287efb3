// Plays the strategy over standard input and output. Unlike the kit's server, it needs no @types/node.
import { Bot } from "./kit";
import { play } from "./strategy";

interface Stream {
  write(text: string): void;
}
type Logger = Record<"log" | "info" | "debug" | "warn" | "error", (...values: unknown[]) => void>;

declare global {
  var console: Logger;
  var TextEncoder: new () => { encode(text: string): Uint8Array };
}
declare const process: Record<"stdin" | "stdout" | "stderr", Stream>;
declare function require(name: "node:console"): { Console: new (to: Stream) => Logger };
declare function require(name: "node:readline"): {
  createInterface(from: { input: Stream }): { on(event: "line", take: (line: string) => void): void };
};

const { Console } = require("node:console");
const { createInterface } = require("node:readline");
globalThis.console = new Console(process.stderr); // What the strategy prints is no reply.
const bot = new Bot(play);

function answer(line: string): string {
  try {
    return JSON.stringify({ moves: bot.turn("", line) });
  } catch (error) {
    console.error(error);
    return "{}";
  }
}

createInterface({ input: process.stdin }).on("line", (line) => process.stdout.write(`${answer(line)}\n`));
