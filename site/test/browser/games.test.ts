import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { type Arena, start, startArena } from "../support/acb";
import { button, expectUsablePage, open, PHONE, textOf } from "../support/browser";

let arena: Arena;
const matches = {};

beforeAll(async () => {
  arena = await startArena("--house-gap", "1h");
  for (const game of ["cube", "life", "chase"]) {
    await arena.waitFor(`/data/${game}/leaderboard.json`, ({ entries }) => entries.length === 2);
    [matches[game]] = (await arena.read(`/data/${game}/matches/index.json`)).matches;
  }
});
afterAll(() => arena.stop());

const picture = (page: Page) =>
  page.locator("canvas.board").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function watch(game: string, turn: number) {
  const page = await open(`${arena.url}/replay/${matches[game].match_id}?turn=${turn}`, { reducedMotion: "reduce" });
  await page.getByRole("slider").waitFor();
  await expectUsablePage(page);
  return page;
}

test("each game has its leaderboard, matches and bots", async () => {
  const page = await open(`${arena.url}/leaderboard?format=6`, PHONE);
  await button(page, "Chase").click();
  await textOf(page.locator("tbody .bot-link")).toBe("oracle|rabbit");
  await textOf(page.locator("thead")).toContain("Mean score");
  await expectUsablePage(page);
  await page.getByRole("link", { name: "oracle" }).click();
  await textOf(page.locator(".facts").first()).toBe("allotment 10005");
  await page.getByRole("link", { name: "All its matches" }).click();
  await textOf(page.locator(".lineup")).toBe("oracle 10005");
  await button(page, "Life").click();
  await textOf(page.locator(".lineup")).toContain("gardener");
  await expectUsablePage(page);
});

test("a drag rotates the cube", async () => {
  const page = await watch("cube", 0);
  const before = await picture(page);
  const { x, y } = await page.locator("canvas.board").boundingBox();
  await page.mouse.move(x + 200, y + 200);
  await page.mouse.down();
  await page.mouse.move(x + 300, y + 240);
  await expect.poll(() => picture(page)).not.toBe(before);
  await page.keyboard.press("r");
  await expect.poll(() => picture(page)).toBe(before);
});

test("life zooms down to single cells", async () => {
  const page = await watch("life", 200);
  for (let i = 0; i < 12; i++) await page.keyboard.press("+");
  const { x, y, width, height } = await page.locator("canvas.board").boundingBox();
  for (const [pixels, cell] of [
    [20, 512],
    [76, 513],
  ]) {
    await page.mouse.move(x + width / 2 + pixels, y + height / 2 + 20);
    await textOf(page.locator(".readout")).toContain(`${cell}, 512 · generation 101`);
  }
});

test("a solo game ends with a score", async () => {
  const page = await watch("chase", 0);
  await page.keyboard.press("End");
  await textOf(page.locator(".verdict")).toContain(`scores ${matches.chase.participants[0].score}`);
});

test("a cube bot is registered with its token", async () => {
  const secret = "ab".repeat(32);
  const bot = await start("bot", "sapper", "--secret", secret);
  onTestFinished(bot.stop);
  for (const [name, own, outcome] of [
    ["given", "", /X-ACB-Token: [0-9a-f]{64}/],
    ["own", secret, /Your bot is active/],
  ] as const) {
    const page = await open(`${arena.url}/register`, PHONE);
    await button(page, "Cube").click();
    for (const [key, value] of Object.entries({ name, owner: "Ada", endpoint_url: bot.url, secret: own })) {
      await page.locator(`[name=${key}]`).fill(value);
    }
    await button(page, "Register").click();
    await textOf(page.locator(".callout")).toMatch(outcome);
    await expectUsablePage(page);
  }
});
