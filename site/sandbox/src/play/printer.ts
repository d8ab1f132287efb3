import { sendNote } from "../channel";
import { MAX_PRINTED } from "./limits";

/** Each write is sent as a message, so even a short one counts as this many bytes. */
const LEAST_COST = 8;

const decoder = new TextDecoder();
let left = MAX_PRINTED;

export function refill(): void {
  left = MAX_PRINTED;
}

/** Sends what a bot prints immediately, because the bot may never finish its turn. */
export function print(bytes: Uint8Array): void {
  if (left < 0 || bytes.length === 0) return;
  const text = decoder.decode(bytes.subarray(0, left), { stream: true });
  left -= Math.max(LEAST_COST, bytes.length);
  sendNote(left < 0 ? `${text}\n[The rest of this turn's output is left out.]\n` : text);
}
