import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SEAT_STYLES } from "../../src/viewer/seats";
import { MARKUP, type Played, play, start, startBot } from "../support/acb";
import {
  button,
  chooseReplay,
  clipboard,
  dropFile,
  expectUsablePage,
  open,
  PHONE,
  textOf,
  turnOf,
} from "../support/browser";
import { longMatch, memoryOverReplays } from "../support/matches";

let server: Awaited<ReturnType<typeof start>>;
let replay: Played["replay"];

beforeAll(async () => {
  const played = await play("swarm gatherer hunter rusher guardian random --seed 1 --turns 300");
  replay = played.replay;
  replay.players[5].name = `\u202e${MARKUP}`;
  writeFileSync(played.file, JSON.stringify(replay));
  server = await start("replay", "view", played.file, "--no-open");
});
afterAll(() => server.stop());

async function watch(query: string, options = {}) {
  const page = await open(`${server.url}/replay/local${query}`, options);
  await page.getByRole("slider").waitFor();
  return page;
}

const turnNow = async (page: Page) => Number(await page.locator(".counter b").innerText());
const picture = (page: Page) =>
  page.locator("canvas.board").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

/** Where a tile is on screen while the whole board is in view. */
async function layout(page: Page) {
  const box = await page.locator("canvas.board").boundingBox();
  const { rows, cols } = replay.config;
  const tile = Math.min(box.width / cols, box.height / rows);
  const at = (row: number, col: number): [number, number] => [
    box.x + box.width / 2 + (col + 0.5 - cols / 2) * tile,
    box.y + box.height / 2 + (row + 0.5 - rows / 2) * tile,
  ];
  return { at, tile };
}

function colourAt(page: Page, point: [number, number]) {
  return page.locator("canvas.board").evaluate((canvas: HTMLCanvasElement, [x, y]) => {
    const box = canvas.getBoundingClientRect();
    const { data } = canvas.getContext("2d").getImageData(x - box.x, y - box.y, 1, 1);
    return `#${[...data.slice(0, 3)].map((part) => part.toString(16).padStart(2, "0")).join("")}`;
  }, point);
}

test("the viewer starts playing, and its buttons work", async () => {
  const page = await watch("");
  await turnOf(page).toBeGreaterThan(1);
  await button(page, "Pause").click();
  await page.getByRole("slider").fill("280");
  await button(page, "Step forward").click();
  await turnOf(page).toBe(281);
  await button(page, "Step back").dblclick();
  await turnOf(page).toBe(279);
  await textOf(page.locator(".scoreboard td:first-of-type")).toBe(replay.turns[278].scores.join("|"));
  await textOf(page.getByLabel("Speed").locator("option")).toBe([2, 4, 8, 16, 32].map((n) => `${n} turns/s`).join("|"));
  await page.getByLabel("Speed").selectOption("32");
  await button(page, "Play").click();
  await textOf(page.locator(".verdict strong")).toBe(`${replay.players[replay.result.winner].name} wins`);
  await expectUsablePage(page);
  await button(page, "Play").click();
  await turnOf(page).toBeLessThan(300);
  await button(page, "Full screen").click();
  await expect.poll(() => page.evaluate(() => document.fullscreenElement?.className)).toBe("player");
});

test("the viewer can be used with only a keyboard", async () => {
  const page = await watch("?turn=20");
  for (const [key, turn] of [
    ["ArrowRight", 21],
    ["Shift+ArrowLeft", 11],
    ["End", 300],
    ["ArrowRight", 300],
    ["Home", 0],
    ["ArrowLeft", 0],
  ]) {
    await page.keyboard.press(key);
    await turnOf(page).toBe(turn);
  }
  const deaths = [...replay.turns.keys()].filter((turn) => replay.turns[turn].deaths || replay.turns[turn].captures);
  for (const [key, turn] of [
    ["n", deaths[0]],
    ["n", deaths[1]],
    ["p", deaths[0]],
  ]) {
    await page.keyboard.press(key);
    await turnOf(page).toBe(turn);
  }
  for (const [key, label, value] of [
    ["]", "Speed", "16"],
    ["[", "Speed", "8"],
    ["6", "Point of view", "5"],
    ["7", "Point of view", "5"],
    ["0", "Point of view", ""],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(() => page.getByLabel(label).inputValue()).toBe(value);
  }
  await page.keyboard.press("Space");
  await turnOf(page).toBeGreaterThan(deaths[0]);
  await page.keyboard.press("Space");
  await button(page, "Play").waitFor();

  const reached: (string | null)[] = [];
  while (reached.length < 30 && reached.at(-1) !== "Step forward") {
    await page.keyboard.press("Tab");
    reached.push(await page.locator(":focus").getAttribute("aria-label"));
  }
  expect(reached.slice(-7)).toEqual([
    "Zoom in",
    "Zoom out",
    "Fit the board",
    "Turn",
    "Step back",
    "Play",
    "Step forward",
  ]);
  const before = await turnNow(page);
  await page.keyboard.press("Space");
  await turnOf(page).toBe(before + 1);
});

test("the link has the turn and the seat", async () => {
  const page = await watch("?turn=40&seat=2");
  await turnOf(page).toBe(40);
  expect(await page.getByLabel("Point of view").inputValue()).toBe("2");
  await page.locator(".scoreboard").getByRole("button", { name: "swarm" }).click();
  await button(page, "Step forward").click();
  await expect.poll(() => page.url()).toBe(`${server.url}/replay/local?turn=41&seat=0`);
  await button(page, "Copy link").click();
  await clipboard(page).toBe(page.url());
  await page.goto(`${server.url}/replay/local?turn=99999&seat=9`);
  await turnOf(page).toBe(300);
  expect(await page.getByLabel("Point of view").inputValue()).toBe("");
});

test("the canvas has each unit where it stands, and the fog hides the others", async () => {
  const page = await watch("?turn=0", { viewport: { width: 1600, height: 1200 } });
  const { at } = await layout(page);
  const drawn = async () => {
    const seats: number[] = [];
    for (const { pos, owner } of replay.map.cores) {
      if ((await colourAt(page, at(...pos))) === SEAT_STYLES[owner].colour) seats.push(owner);
    }
    return seats.sort();
  };
  await expect.poll(drawn).toEqual([0, 1, 2, 3, 4, 5]);
  await page.getByLabel("Point of view").selectOption("3");
  await expect.poll(drawn).toEqual([3]);
  await page.mouse.move(...at(...replay.map.cores.find((core) => core.owner === 0).pos));
  await textOf(page.locator(".readout")).toContain("out of sight");
});

test("it zooms and pans across the wrap by wheel, drag, minimap and keys", async () => {
  const page = await watch("?turn=0");
  const { at, tile } = await layout(page);
  const readout = textOf(page.locator(".readout"));
  const [row, col] = replay.map.cores.find((core) => core.owner === 0).pos;
  await page.mouse.move(...at(row, col));
  await readout.toBe(`row ${row}, col ${col} · core · unit of swarm`);

  await page.mouse.move(...at(10, 2));
  await page.mouse.down();
  await page.mouse.move(...at(10, 7), { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(...at(10, 2));
  await readout.toMatch(new RegExp(`^row 10, col ${replay.config.cols - 3}\\b`));
  await button(page, "Fit the board").click();

  const [x, y] = at(20, 20);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -Math.log(4) / 0.0018);
  await page.locator(".minimap.zoomed").waitFor();
  await readout.toMatch(/^row 20, col 20\b/);
  await page.mouse.move(x + 4 * tile, y);
  await readout.toMatch(/^row 20, col 21\b/);
  await page.keyboard.press("s");
  await readout.toMatch(/^row 2[1-4], col 21\b/);

  await page.locator(".minimap").click({ position: { x: 3, y: 3 } });
  await page.locator("canvas.board").hover();
  await readout.toMatch(/^row [0-3], col [0-3]\b/);
  await page.keyboard.press("r");
  await page.locator(".minimap:not(.zoomed)").waitFor();
  for (const [name, state] of [
    ["Zoom in", ".zoomed"],
    ["Zoom out", ":not(.zoomed)"],
  ]) {
    await button(page, name).click();
    await page.locator(`.minimap${state}`).waitFor();
  }
});

test("a pinch zooms on a phone", async () => {
  const page = await watch("?turn=100", PHONE);
  await expectUsablePage(page);
  const [x, y] = (await layout(page)).at(30, 30);
  const devtools = await page.context().newCDPSession(page);
  for (const [type, gap] of [
    ["touchStart", 20],
    ["touchMove", 50],
    ["touchMove", 80],
  ] as const) {
    await devtools.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: [
        { x: x - gap, y },
        { x: x + gap, y },
      ],
    });
  }
  await page.locator(".minimap.zoomed").waitFor();
  expect(await page.evaluate(() => visualViewport?.scale)).toBe(1);
});

test("the log and the charts jump to their turn", async () => {
  const page = await watch("?turn=0");
  await page.locator(".log .rows").hover();
  await page.mouse.wheel(0, 100_000);
  await textOf(page.locator(".log li").last()).toMatch(/^300 .* wins$/);
  await button(page, "Key").click();
  await page.getByRole("button", { name: /First kill/ }).click();
  const turn = await turnNow(page);
  expect(replay.turns[turn].deaths.length).toBeGreaterThan(0);
  await textOf(page.locator(".log .now .turn").first()).toBe(String(turn));
  await textOf(page.locator(".chart p")).toMatch(/^Score .*\|Units .*\|Energy /);
  await page.locator(".chart .plot").first().click();
  await turnOf(page).toSatisfy((now: number) => Math.abs(now - 150) <= 2);
});

test("nodes pulse, but with reduced motion nothing is animated", async () => {
  const animated = await watch("?turn=1");
  await animated.waitForFunction(() => document.querySelector("canvas")?.width !== 300);
  const first = await picture(animated);
  await expect.poll(async () => (await picture(animated)) === first).toBe(false);
  await animated.close();

  const page = await watch("", { reducedMotion: "reduce", prepare: (page: Page) => page.clock.install() });
  await button(page, "Step forward").click();
  await page.clock.runFor(100);
  const still = await picture(page);
  await page.clock.runFor(700);
  expect((await picture(page)) === still).toBe(true);
  expect(await turnNow(page)).toBe(1);
});

test("a timeout, a failure and a crash are marked, and never shown as a time", async () => {
  const bot = await startBot((turn) => (turn === 0 ? "hang" : "fail"));
  const { file } = await play(`${bot.url} random --seed 1 --turns 20 --timeout 2s`).finally(bot.stop);
  const page = await open(`${server.url}/replay`, { reducedMotion: "reduce" });
  await chooseReplay(page, file);
  const reply = textOf(page.locator(".reply").first());
  await reply.toBe("timed out");
  await button(page, "Problems").click();
  await page.getByRole("button", { name: /failed 9 turns in a row: bad status/ }).click();
  await reply.toBe("bad status");
  await page.getByRole("slider").fill("15");
  await reply.toBe("crashed");
  expect((await page.locator(".marks .fault").getAttribute("d"))?.match(/M/g)).toHaveLength(10);
  await textOf(page.locator(".who .bad")).toContain("1 × timed out, 9 × bad status, crashed");
  await expectUsablePage(page);
});

test("a file may be dropped on any page, and a broken one says what is wrong", async () => {
  const page = await open(`${server.url}/docs`);
  const compressed = gzipSync(Buffer.from(`\ufeff${JSON.stringify(replay)}`, "utf16le"));
  await dropFile(page, compressed.subarray(0, 5000));
  await textOf(page.getByRole("alert")).toContain("This replay is truncated or damaged match.json: Copy or download");
  await dropFile(page, compressed);
  await textOf(page.locator("h1")).toContain(MARKUP);
});

test("a replay of 10,000 turns opens and seeks", async () => {
  const { file } = await longMatch("guardian guardian");
  const page = await open(`${server.url}/replay`);
  await chooseReplay(page, file);
  await page.getByRole("slider").fill("9876");
  await textOf(page.locator(".counter")).toBe("Turn 9876 / 10000");
});

test("memory does not grow over 20 replays in a row", async () => {
  const samples = await memoryOverReplays(await open(`${server.url}/replay`), replay);
  // The first few replays warm up the JIT compiler. One replay that was kept would cost about 400 KB.
  expect(samples[19].bytes - samples[4].bytes).toBeLessThan(1_000_000);
  expect(samples[19].nodes).toBeLessThan(samples[4].nodes * 1.5);
});
