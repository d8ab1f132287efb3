import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { answerAt, answeredTimes, faultsOf } from "../../src/viewer/calls";
import { openFile, openReplay } from "../../src/viewer/open";
import { MAX_BYTES } from "../../src/viewer/read";
import { sketch } from "../support/sketch";

const good = { ...sketch("A..B"), players: [{ name: "żółw 亀" }, { name: "b" }, { name: "c" }] };
const text = JSON.stringify(good, null, 2);
const utf16 = (content: string) => Buffer.from(content, "utf16le");

test.each([
  ["plain", text],
  ["gzipped", gzipSync(text)],
  ["gzipped twice", gzipSync(gzipSync(text))],
  ["with a byte-order mark and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`],
  ["as UTF-16LE", utf16(`\ufeff${text}`)],
  ["as UTF-16BE", utf16(`\ufeff${text}`).swap16()],
  ["as UTF-16LE with no mark", utf16(text)],
  ["as UTF-16BE with no mark", utf16(text).swap16()],
  ["as gzipped UTF-16", gzipSync(utf16(`\ufeff${text}`))],
])("a replay opens %s", async (_, bytes) => {
  expect((await openFile(new Blob([bytes]))).replay.players[0].name).toBe("żółw 亀");
});

test("a replay in an old code page opens with a warning", async () => {
  expect((await openFile(new Blob([Buffer.from(text, "latin1")]))).warning).toMatch(/UTF-8/);
});

test.each([
  ["empty", "", /is empty/],
  ["a picture", "\x89PNG", /not a replay/],
  ["a map", '{"rows":60}', /not a replay/],
  ["truncated JSON", text.slice(0, 200), /truncated/],
  ["truncated gzip", gzipSync(text).subarray(0, 90), /truncated/],
  ["too large once decompressed", gzipSync(Buffer.alloc(MAX_BYTES + 1, " "), { level: 1 }), /too large/],
])("a file that is %s is refused", async (_, bytes, title) => {
  await expect(openFile(new Blob([bytes]))).rejects.toMatchObject({ title: expect.stringMatching(title) });
});

test.each([
  [{ ...good, version: 2 }, /version 2/],
  [{ ...good, game: "constructor" }, /“constructor”, and this viewer draws grid/],
  [{ ...good, turns: [] }, /0 turns/],
  [{ ...good, result: { places: [1] } }, /each player a place/],
  [{ ...good, config: { ...good.config, rows: 1e9 } }, /“rows” is not a whole number from 30 to 120/],
  [{ ...good, map: { cores: [{ pos: [0, 30], owner: 0 }] } }, /A core is not on the board/],
  [sketch("A..B", { scores: [1] }), /Turn 0 does not give each player a score/],
  [sketch("A..B", { moves: { 1: [{ from: [0, 0], dir: "N" }] } }), /moves a unit that it does not have/],
  [sketch("A..B", { moves: { 0: [{ from: [0, 0], dir: "up" }] } }), /has no direction/],
  [sketch("A..B", { deaths: [[9, 9, 0]] }), /dies where none is/],
  [sketch("A..B", { spawns: [[9, 9, 7]] }), /belongs to no player/],
  [sketch("A..B", { captures: [[9, 9, 0]] }), /razed where the map has none/],
  [sketch("A..B", { energy_spawned: [[9, 9]] }), /no node/],
])("a broken replay says what is wrong: %#", async (file, message) => {
  await expect(openReplay(file)).rejects.toThrow(message);
});

const east = (col: number) => ({ from: [0, col], dir: "E" });
const west = (col: number) => ({ from: [0, col], dir: "W" });

test.each([
  [
    "A.B",
    {
      deaths: [
        [0, 0, 0],
        [0, 2, 1],
      ],
    },
    "First kill: [0] lost 1, [1] lost 1",
  ],
  ["A.B.C", { deaths: [[0, 2, 1]] }, "First kill: [1] lost 1 unit to [0] and [2]"],
  // C has B in range, but is not its killer, because C also fights the two As.
  ["A.B/.../A.C/A..", { deaths: [[0, 2, 1]] }, "First kill: [1] lost 1 unit to [0]"],
  [
    "A.A.B",
    {
      moves: { 0: [east(0), west(2)] },
      deaths: [
        [0, 1, 0],
        [0, 1, 0],
      ],
    },
    "[0] lost 2 units in a collision",
  ],
])("the log says who killed whom in %s", async (picture, turn, words) => {
  const { events } = await openReplay(sketch(picture, turn));
  expect(events[0].words.map((word) => (typeof word === "number" ? `[${word}]` : word)).join("")).toBe(words);
});

test("a failed turn is never given a time", () => {
  const failures = [2, 3].map((turn) => ({ turn, kind: "timeout", detail: "" }));
  const calls = {
    ms: [0, 12, 0, 3000, -1],
    failures,
    ignored: [{ turn: 1, count: 2, reason: "no_unit" }],
    crashed: true,
  };
  expect([0, 1, 2, 3, 4].map((turn) => answerAt(calls, turn).text)).toEqual([
    "<1 ms",
    "12 ms",
    "timed out",
    "timed out",
    "crashed",
  ]);
  expect(answeredTimes(calls)).toEqual([0, 12]);
  expect(faultsOf(calls, 0).map(({ turn, words }) => turn + String(words[1]))).toEqual([
    "2 failed 2 turns in a row: timed out",
    "1 had 2 orders ignored: no unit of its own there",
    "3 crashed, and was not asked again",
  ]);
});
