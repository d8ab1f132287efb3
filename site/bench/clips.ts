/** `npm run bench -- clips`: the sizes of the longest clips of busy matches. Set $SHOTS to keep the files. */
import { expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../src/clip/plan";
import { play, start } from "../test/support/acb";
import { button, open } from "../test/support/browser";
import { chooseTurns, makeClip, probe } from "../test/support/clips";

test.each([
  ["swarm gatherer hunter rusher guardian random --enrich", ["MP4 Wide", "GIF Wide", "GIF Square"]],
  ["gardener sower --game life", ["MP4 Square", "GIF Square"]],
  ["sapper drifter --game cube", ["GIF Wide"]],
  ["oracle --game chase", ["GIF Wide"]],
])("%s", async (match, presets) => {
  const { file, replay } = await play(`${match} --seed 1`);
  const server = await start("replay", "view", file, "--no-open");
  onTestFinished(server.stop);
  const page = await open(`${server.url}/replay/local?turn=0`);
  await button(page, "Clip").click();
  await chooseTurns(page, 0, replay.turns.length);
  for (const [format, shape] of presets.map((preset) => preset.split(" "))) {
    const began = Date.now();
    const { bytes, seconds } = probe(await makeClip(page, format, shape, process.env.SHOTS));
    const figures = `${seconds} s, ${(bytes / 1e6).toFixed(1)} MB, made in ${Math.round((Date.now() - began) / 1000)} s`;
    process.stdout.write(`${replay.game}, ${replay.turns.length} turns, ${format} ${shape}: ${figures}\n`);
    const limit = LIMITS[format === "GIF" ? "gif" : "video"];
    expect(bytes).toBeLessThan(limit.bytes);
    expect(seconds).toBeLessThanOrEqual(limit.seconds);
  }
});
