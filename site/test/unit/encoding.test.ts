import { expect, test } from "vitest";
import { openFile } from "../../src/viewer/open";
import { readJson } from "../../src/viewer/read";
import { sketch } from "../support/sketch";

/** A UTF-8 replay in which the second player's name is these bytes. */
function replayWith(name: number[]) {
  const replay = { ...sketch("A..B"), players: [{ name: "Mînâ 亀😀" }, { name: "NAME" }, { name: "c" }] };
  const [before, after] = JSON.stringify(replay).split("NAME");
  return new Blob([before, new Uint8Array(name), after]);
}

test.each([
  ["valid UTF-8", [0xc3, 0xa9], "é", undefined],
  ["one stray byte", [0x61, 0xe9], "aé", expect.stringContaining("1 byte is not valid UTF-8")],
  ["half of a character", [0xe4, 0xba, 0x61], "äºa", expect.stringContaining("2 bytes are not")],
  ["a surrogate", [0xed, 0xa1, 0xa1], "í¡¡", expect.stringContaining("3 bytes are not")],
])("%s leaves other names as they are", async (_, bytes, name, warning) => {
  const show = await openFile(replayWith(bytes));
  expect(show.replay.players.map((player) => player.name)).toEqual(["Mînâ 亀😀", name, "c"]);
  expect(show.warning).toEqual(warning);
});

test("an encoding is never guessed without a warning", async () => {
  await expect(readJson(replayWith([0xe9]).stream())).rejects.toMatchObject({ title: expect.stringMatching(/UTF-8/) });
});

test("a large binary file is not a replay", async () => {
  await expect(openFile(new Blob([new Uint8Array(200_000).fill(0xff)]))).rejects.toMatchObject({
    title: "This is not a replay",
  });
});
