import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { play } from "./acb";
import { dropFile, textOf } from "./browser";

/** Slow growth keeps the bots equally strong, and the file within its limit. */
export function longMatch(bots: string) {
  return play(`${bots} --seed 1 --turns 10000 --set spawn_cost=100`);
}

/** Opens one replay 20 times at /replay. Returns the live heap in bytes, and the DOM nodes, after each. */
export async function memoryOverReplays(page: Page, replay) {
  const devtools = await page.context().newCDPSession(page);
  const samples: { bytes: number; nodes: number }[] = [];
  const [first, ...others] = replay.players;
  for (let i = 0; i < 20; i++) {
    const buffer = Buffer.from(JSON.stringify({ ...replay, players: [{ ...first, name: `round-${i}` }, ...others] }));
    await dropFile(page, gzipSync(buffer, { level: 1 }));
    await textOf(page.locator("h1")).toContain(`round-${i} `);
    await page.keyboard.press("End");
    await textOf(page.locator(".verdict")).not.toBe("");
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
    samples.push({ bytes: usedSize + backingStorageSize, nodes: (await devtools.send("Memory.getDOMCounters")).nodes });
  }
  return samples;
}
