import { writeFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SEAT_STYLES } from "../../src/viewer/seats";
import { MARKUP, type Played, play, start } from "../support/acb";
import { button, expectUsablePage, open, PHONE, textOf, turnOf } from "../support/browser";
import { chooseTurns, countColour, makeClip, pixelsOf, probe } from "../support/clips";

const TURNS = 300;
const TEXT_COLOUR = "#e9edf5";

let server: Awaited<ReturnType<typeof start>>;
let replay: Played["replay"];

beforeAll(async () => {
  const played = await play(`swarm hunter --seed 1 --turns ${TURNS} --enrich`);
  replay = played.replay;
  replay.players[1].name = MARKUP;
  replay.commentary = [{ turn: 200, text: "The hunter closes in from the north, and the swarm has nowhere to go." }];
  writeFileSync(played.file, JSON.stringify(replay));
  server = await start("replay", "view", played.file, "--no-open");
});
afterAll(() => server.stop());

async function openClipMaker(options = {}) {
  const page = await open(`${server.url}/replay/local?turn=0`, options);
  await button(page, "Clip").click();
  await page.getByLabel("From turn").waitFor();
  return page;
}

const rangeOf = (page: Page) =>
  expect.poll(() =>
    Promise.all(["From turn", "To turn"].map(async (end) => +(await page.getByLabel(end).inputValue()))),
  );

test("the handles start around the nearest moment, and follow the mouse and the keys", async () => {
  const page = await openClipMaker();
  const from = Math.min(TURNS - 20, Math.max(0, replay.critical_moments[0].turn - 10));
  await rangeOf(page).toEqual([from, from + 20]);
  await chooseTurns(page, 100, 120);
  const track = await page.getByLabel("Turn", { exact: true }).boundingBox();
  const endHandleAt = (turn: number): [number, number] => [
    track.x + 14 + ((track.width - 14) * turn) / TURNS,
    track.y + 14,
  ];
  await page.mouse.move(...endHandleAt(120));
  await page.mouse.down();
  await page.mouse.move(...endHandleAt(150));
  await rangeOf(page).toEqual([100, 150]);
  await turnOf(page).toBe(150);
  await page.mouse.move(...endHandleAt(20));
  await page.mouse.up();
  await rangeOf(page).toEqual([100, 101]);
  await page.getByLabel("Start of the clip").press("ArrowLeft");
  await rangeOf(page).toEqual([99, 101]);
  await button(page, "Preview").click();
  await turnOf(page).toBe(101);
  await button(page, "Play").waitFor();
  await chooseTurns(page, -5, 9999);
  await rangeOf(page).toEqual([0, TURNS]);
  await button(page, "GIF").click();
  await textOf(page.locator(".summary")).toMatch(/300 turns · 10.0 s .* Sped up to 31.6 turns\/s/);
  await expectUsablePage(page);
});

test.each([
  ["MP4", "Wide", { codec: "h264", width: 1920, height: 1080, rate: "30/1", frames: 30 }],
  ["MP4", "Square", { codec: "h264", width: 1080, height: 1080, rate: "30/1", frames: 30 }],
  ["MP4", "Tall", { codec: "h264", width: 1080, height: 1920, rate: "30/1", frames: 30 }],
  ["GIF", "Wide", { codec: "gif", width: 640, height: 360, rate: "10/1", frames: 10 }],
  ["GIF", "Square", { codec: "gif", width: 480, height: 480, rate: "10/1", frames: 10 }],
])(
  "%s %s has the expected format according to ffprobe, and shows both players moving",
  async (format, shape, expected) => {
    const page = await openClipMaker();
    await chooseTurns(page, 200, 202);
    const file = await makeClip(page, format, shape);
    expect(file).toMatch(new RegExp(`/swarm-vs-[\\w-]+-200-202-${expected.width}x${expected.height}.${format}$`, "i"));
    expect(probe(file)).toMatchObject({ ...expected, seconds: 1 });
    const last = pixelsOf(file, expected.frames - 1);
    for (const { colour } of SEAT_STYLES.slice(0, 2)) expect(countColour(last, colour)).toBeGreaterThan(100);
    expect(last.equals(pixelsOf(file, 0))).toBe(false);
  },
);

test("score, curve and subtitles can be left out, and names and the logo cannot", async () => {
  const page = await openClipMaker(PHONE);
  await chooseTurns(page, 200, 201);
  const drawn = async () => {
    const file = await makeClip(page, "GIF", "Wide");
    const has = (crop: string, colour = TEXT_COLOUR) => countColour(pixelsOf(file, 0, crop), colour) > 5;
    return {
      logo: has("140:24:400:18"),
      name: has("80:36:400:56"),
      score: has("24:36:600:54"),
      curve: has("236:100:382:146", SEAT_STYLES[1].colour),
      subtitles: has("236:80:382:262"),
    };
  };
  expect(await drawn()).toEqual({ logo: true, name: true, score: true, curve: true, subtitles: true });
  await expectUsablePage(page);
  for (const name of ["Score", "Curve", "Subtitles"]) await page.getByRole("checkbox", { name }).uncheck();
  expect(await drawn()).toEqual({ logo: true, name: true, score: false, curve: false, subtitles: false });
});

test("the clip maker's code is loaded only when it is needed, and a clip shows progress and can be cancelled", async () => {
  const scripts: string[] = [];
  const prepare = async (page: Page) => page.on("request", (request) => scripts.push(request.url()));
  const fetched = () => scripts.flatMap((url) => /\/(panel|video|gif)-/.exec(url)?.[1] ?? []);
  const page = await open(`${server.url}/replay/local?turn=0`, { prepare });
  await turnOf(page).toBe(0);
  expect(fetched()).toEqual([]);
  await button(page, "Clip").click();
  await chooseTurns(page, 0, TURNS);
  expect(fetched()).toEqual(["panel"]);
  await button(page, "Make the clip").click();
  await expect
    .poll(() => page.getByRole("progressbar").evaluate((bar: HTMLProgressElement) => bar.value))
    .toBeGreaterThan(0);
  await button(page, "Cancel").click();
  await textOf(page.locator(".clip .result, progress")).toBe("");
  expect(fetched()).toEqual(["panel", "video"]);
  await chooseTurns(page, 5, 6);
  expect(probe(await makeClip(page, "MP4", "Square")).frames).toBe(23);
});

test("without H.264 the clip is WebM, and the page says so", async () => {
  const withoutH264 = () => {
    const ask = VideoEncoder.isConfigSupported.bind(VideoEncoder);
    VideoEncoder.isConfigSupported = async (config) =>
      config.codec.startsWith("avc") ? { supported: false } : ask(config);
  };
  const page = await openClipMaker({ prepare: (page: Page) => page.addInitScript(withoutH264) });
  await chooseTurns(page, 200, 201);
  const file = await makeClip(page, "MP4", "Square");
  expect(file).toMatch(/\.webm$/);
  expect(probe(file)).toMatchObject({ codec: "vp9", width: 1080, height: 1080, rate: "30/1", frames: 23 });
  await textOf(page.locator(".made")).toContain("cannot encode H.264, so it is WebM");
});

test("without any video encoder the page offers GIF, which works", async () => {
  const page = await openClipMaker({ prepare: (page: Page) => page.addInitScript("delete window.VideoEncoder") });
  await chooseTurns(page, 200, 201);
  await button(page, "Make the clip").click();
  await textOf(page.getByRole("alert")).toContain("cannot make video. Choose GIF");
  expect(probe(await makeClip(page, "GIF", "Square")).codec).toBe("gif");
});
