import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, type TestContext } from "vitest";
import { type Arena, scratch, startArena } from "../../test/support/acb";
import { button, open } from "../../test/support/browser";

let arena: Arena;

beforeAll(async () => {
  arena = await startArena();
});
afterAll(() => arena.stop());

export const address = (path: string) => arena.url + path;

/** With reduced motion the viewer starts paused, which leaves the processor to the bots. */
export async function openSandbox(options: Parameters<typeof open>[1] = {}, url = address("/sandbox")) {
  const page = await open(url, { reducedMotion: "reduce", ...options });
  page.setDefaultTimeout(120_000);
  await page.locator(".view-line").first().waitFor();
  return page;
}

export async function shell(command: string, cwd = scratch("")) {
  const env = { ...process.env, PATH: `${scratch("")}:${process.env.PATH}` };
  return (await promisify(execFile)("bash", ["-ec", command], { cwd, env, maxBuffer: 1 << 24 })).stdout;
}

/** Skips the test if a tool is missing. `need` in scripts/lib.sh reports what to install, and fails in CI. */
export async function need(context: TestContext, tool: string) {
  const SKIPPED = 77;
  try {
    await shell(`source scripts/lib.sh; need ${tool}`, "../..");
  } catch (error) {
    if (error.code !== SKIPPED) throw error;
    context.skip(error.stderr.replace("!!! ", "").trim());
  }
}

export async function choose(page: Page, source: string) {
  await button(page, source).click();
  if (source === "Python") await page.locator(".view-lines", { hasText: /import\skit|def\splay/ }).waitFor();
}

export async function write(page: Page, code: string) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), code);
  await page.locator(".view-lines").click();
  await page.keyboard.press("Control+A");
  await page.keyboard.press("Control+V");
}

export async function upload(page: Page, name: string, content: Uint8Array) {
  await page
    .locator("input[type=file]")
    .setInputFiles({ name, mimeType: "application/wasm", buffer: Buffer.from(content) });
  await page.locator(".upload .notice strong", { hasText: name }).waitFor();
}

/** Presses a button, and waits until the matches are over and the first is on the board. */
export async function run(page: Page, name = "Run") {
  await button(page, name).click();
  await button(page, "Run 20").waitFor();
  expect(await page.locator(".progress").innerText()).toBe("");
  await page.locator(".result canvas").first().waitFor();
}

export async function download(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return file.path();
}

export async function replayOf(page: Page) {
  return JSON.parse(readFileSync(await download(page, "Save the replay"), "utf8"));
}

/** What must not differ between the browser and `acb play`. */
export function gameOf({ match_id, config, map, turns, result, calls }) {
  return { match_id, config, map, turns, result, failures: calls.map((seat) => seat.failures) };
}
