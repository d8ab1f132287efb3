/** Measures the sandbox's figures for docs/figures.md. It reads the browser's memory from /proc, so it needs Linux. */
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { test } from "vitest";
import { button } from "../../test/support/browser";
import { choose, openSandbox, run } from "../test/support";

const RUNS = 5;

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(2)} MB`;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1].toFixed(2);

/** The process that holds the page and all of its workers. */
async function renderer(page: Page) {
  const session = await page.context().browser()?.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  return processInfo.filter(({ type }) => type === "renderer").sort((a, b) => b.cpuTime - a.cpuTime)[0];
}

async function duels(page: Page, name: string) {
  const [walls, cpus] = [[], []] as number[][];
  await run(page);
  for (let i = 0; i < RUNS; i++) {
    const before = (await renderer(page)).cpuTime;
    await run(page);
    cpus.push((await renderer(page)).cpuTime - before);
    walls.push(Number(/played in ([\d.]+)/.exec(await page.locator(".result > header").innerText())?.[1]));
  }
  const [turns] = /\d+ turns/.exec(await page.locator(".result > header").innerText()) ?? [];
  console.log(`${name}, ${turns}: median ${median(walls)} s, best ${Math.min(...walls)} s, ${median(cpus)} s of CPU`);
}

test("size", () => {
  for (const name of ["engine", "house"]) {
    console.log(`${name}.wasm: ${megabytes(gzipSync(readFileSync(`generated/${name}.wasm`)).length)} gzipped`);
  }
});

test("a duel", async () => {
  const page = await openSandbox();
  await page.getByLabel("Opponent 1").selectOption("guardian");
  await duels(page, "AssemblyScript");
  await choose(page, "Python");
  await duels(page, "Python");
});

test("six players", async () => {
  const page = await openSandbox();
  await run(page);
  const { id } = await renderer(page);
  const resident = (key: string) =>
    1024 * Number(new RegExp(`${key}:\\s+(\\d+)`).exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
  await button(page, "6").click();
  writeFileSync(`/proc/${id}/clear_refs`, "5"); // Resets the peak.
  const before = resident("VmRSS");
  await run(page);
  const facts = page.locator(".result > header p");
  console.log(`Six players, ${await facts.innerText()}: ${await facts.getAttribute("title")}`);
  console.log(`The tab held ${megabytes(before)} after a duel, and grew by ${megabytes(resident("VmHWM") - before)}`);
});
