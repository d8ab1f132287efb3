/** `npm run screenshots`: every page of a real arena at desktop and phone width, in $SHOTS or a temporary folder. */
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, test } from "vitest";
import { startArena, startBot } from "../test/support/acb";
import { button, open, PHONE } from "../test/support/browser";

const DEVICES = {
  desktop: { viewport: { width: 1440, height: 900 } },
  phone: { ...PHONE, deviceScaleFactor: 2 },
};

test("screenshots", async () => {
  const folder = process.env.SHOTS ?? mkdtempSync(join(tmpdir(), "acb-shots-"));
  const arena = await startArena("--house-gap", "1s");
  onTestFinished(arena.stop);
  const { matches } = await arena.waitFor("/data/matches/index.json", (list) => list.total >= 32);
  const [{ a, b }] = (await arena.waitFor("/data/rivalries.json", (file) => file.rivalries.length > 0)).rivalries;
  const [leader] = (await arena.read("/data/leaderboard.json")).entries;
  const [best] = matches.toSorted(
    (x, y) => Number(!x.commentary) - Number(!y.commentary) || y.participants.length - x.participants.length,
  );
  const replay = `${best.match_id}?turn=${Math.round(best.turns * 0.7)}`;
  const bot = await startBot();
  onTestFinished(bot.stop);
  const pages = {
    home: "/",
    viewer: `/replay/${replay}`,
    fog: `/replay/${replay}&seat=${best.winner ?? 0}`,
    embed: `/embed/${replay}`,
    leaderboard: "/leaderboard",
    matches: "/matches",
    bot: `/bot/${leader.bot_id}`,
    rivalry: `/rivalry/${a.bot_id}/${b.bot_id}`,
    owner: "/owner/house",
    docs: "/docs",
    file: "/replay",
    register: "/register",
  };
  for (const [device, options] of Object.entries(DEVICES)) {
    const page = await open(arena.url, options);
    const capture = async (name: string) => {
      await page.waitForTimeout(900);
      await page.screenshot({ path: join(folder, `${device}-${name}.png`), fullPage: !/viewer|fog/.test(name) });
    };
    for (const [name, path] of Object.entries(pages)) {
      await page.goto(arena.url + path, { waitUntil: "networkidle" });
      if (name === "viewer" || name === "fog") await page.keyboard.press("Space");
      await capture(name);
    }
    await page.goto(`${arena.url}/replay/${replay}`);
    await button(page, "Previous moment").click({ force: true });
    await page.getByRole("button", { name: /^Notes/ }).click();
    await button(page, "Add a note on this turn").click();
    await page.getByLabel("Your note").fill(`Seen on a ${device}: one unit left at home would have saved this core.`);
    await button(page, "Post the note").click();
    await button(page, "Add a note on this turn").click();
    await capture("notes");
    await button(page, "Clip").click();
    await capture("clip");
    await page.goto(`${arena.url}/register`);
    await page.getByLabel("Bot name").fill(`${device}-bot`);
    await page.getByLabel("Owner").fill("screenshots");
    await page.getByLabel("Endpoint URL").fill(bot.url);
    await button(page, "Register").click();
    await button(page, "Verify now").click();
    await capture("registered");
    await page.getByRole("link", { name: "Manage this bot" }).click();
    await capture("manage");
    await page.goto("about:blank");
  }
  process.stdout.write(`The screenshots are in ${folder}\n`);
});
