import { timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders, ServerResponse } from "node:http";
import { BadRequest, type Bot } from "../kit";
import { sign } from "./signing";

const MAX_SKEW_SECONDS = 30;

export interface Response {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
}

/** Answers GET …/health and POST …/turn, from a server or a cloud function. */
export class Endpoint {
  constructor(
    private readonly bot: Bot,
    private readonly secrets: string[],
  ) {}

  handle(method: string | undefined, url: string | undefined, headers: IncomingHttpHeaders, body: Buffer): Response {
    const path = (url ?? "").split("?")[0];
    if (method === "GET" && /\/health\/?$/.test(path)) return text(200, "ok");
    if (method !== "POST" || !/\/turn\/?$/.test(path)) return text(404, "this bot answers GET /health and POST /turn");
    const lowered = new Map(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), String(value)]));
    const header = (name: string): string => lowered.get(`x-acb-${name}`) ?? "";
    const [match, turn, timestamp] = ["match-id", "turn", "timestamp"].map(header);
    const secret = this.secrets.find((key) => equal(header("signature"), sign(key, body, match, turn, timestamp)));
    if (!secret) return refuse(401, "wrong signature: the caller and this bot have different secrets");
    if (!/^\d+$/.test(timestamp) || Math.abs(Math.floor(Date.now() / 1000) - Number(timestamp)) > MAX_SKEW_SECONDS) {
      return refuse(401, "the timestamp is more than 30 s from this bot's clock");
    }
    try {
      const started = performance.now();
      const moves = this.bot.turn(header("bot-id"), body.toString());
      console.error(`match=${match} turn=${turn} ms=${(performance.now() - started).toFixed(1)} moves=${moves.length}`);
      const reply = JSON.stringify({ moves });
      const signed = { "Content-Type": "application/json", "X-ACB-Signature": sign(secret, reply, match, turn) };
      return { statusCode: 200, headers: signed, body: reply };
    } catch (error) {
      if (error instanceof BadRequest) return refuse(400, error.message);
      console.error(error);
      return refuse(500, `the strategy failed: ${error}`);
    }
  }
}

export function send(to: ServerResponse, { statusCode, headers, body }: Response): void {
  to.writeHead(statusCode, { ...headers, "Content-Length": Buffer.byteLength(body) }).end(body);
}

export function refuse(status: number, reason: string): Response {
  console.error(`status=${status} ${reason}`);
  return text(status, reason);
}

function text(statusCode: number, line: string): Response {
  return { statusCode, headers: { "Content-Type": "text/plain; charset=utf-8" }, body: `${line}\n` };
}

function equal(received: string, ours: string): boolean {
  const bytes = Buffer.from(received.toLowerCase());
  return bytes.length === ours.length && timingSafeEqual(bytes, Buffer.from(ours));
}
