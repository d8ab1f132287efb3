import { randomUUID } from "node:crypto";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import type { Match, Rivalry } from "../../src/generated/published";
import { chanceText } from "../../src/viewer/story";
import { type Arena, MARKUP, type Played, scratch, startArena } from "../support/acb";
import { button, clipboard, dropFile, expectUsablePage, open, PHONE, textOf, turnOf } from "../support/browser";
import { chooseTurns, makeClip } from "../support/clips";

let arena: Arena;
/** It has commentary, and two or more critical moments. */
let match: Match;
let replay: Played["replay"];

async function findMatchWithStory() {
  for (const match of (await arena.read("/data/matches/index.json")).matches.filter((each) => each.commentary)) {
    const replay = await arena.read(`/replays/${match.match_id}.json.gz`);
    if (replay.critical_moments?.length > 1) return { match, replay };
  }
}

/** The house bots play until there is a rivalry and a commentary. Then the arena is restarted with no new matches. */
beforeAll(async () => {
  const data = ["--data", scratch(randomUUID())];
  arena = await startArena(...data, "--house-gap", "100ms", "--capacity", "2");
  await arena.waitFor("/data/rivalries.json", (file) => file.rivalries.length > 0);
  ({ match, replay } = await vi.waitUntil(findMatchWithStory, { timeout: 100_000, interval: 500 }));
  await arena.stop();
  arena = await startArena(...data, "--capacity", "0");
}, 220_000);
afterAll(() => arena.stop());

const watch = (query: string, options = {}) => open(`${arena.url}/replay/${match.match_id}${query}`, options);
const topRivalry = async (): Promise<Rivalry> => (await arena.read("/data/rivalries.json")).rivalries[0];
const notesTab = (page: Page) => page.getByRole("button", { name: /^Notes/ });
const linksIn = (page: Page, region: string) =>
  expect.poll(() =>
    page
      .getByRole("region", { name: region })
      .locator("li > a")
      .evaluateAll((links) => links.map((link) => link.getAttribute("href"))),
  );
const pathOf = ({ match_id }: Match) => `/replay/${match_id}`;

test("the curves show each seat's chance, and their moments can be jumped to", async () => {
  const page = await watch("?turn=0");
  const [first, second] = replay.critical_moments;
  const chances = page.getByRole("region", { name: "Win probability" });
  await button(page, "Next moment").click();
  await turnOf(page).toBe(first.turn);
  expect(await chances.locator("polyline").count()).toBe(replay.players.length);
  await textOf(chances.locator("header p")).toBe(first.description);
  await page.keyboard.press(".");
  await turnOf(page).toBe(second.turn);
  await textOf(chances.locator("header li")).toBe(
    replay.players.map(({ name }, seat) => `${name} ${chanceText(replay.win_prob[second.turn - 1][seat])}`).join("|"),
  );
  await button(page, "Previous moment").click();
  await turnOf(page).toBe(first.turn);
  expect(await button(page, "Previous moment").isDisabled()).toBe(true);
  await chances.locator(".swings button").last().click();
  await turnOf(page).toBe(replay.critical_moments.at(-1).turn);
  await chances.locator(".plot").click();
  await turnOf(page).toSatisfy((turn: number) => Math.abs(turn - match.turns / 2) <= 1);
  await expectUsablePage(page);
});

test("subtitles say who wrote them, and stay off once switched off", async () => {
  const line = replay.commentary.at(-1);
  const page = await watch(`?turn=${line.turn}`, PHONE);
  await textOf(page.locator(".subtitle")).toBe(`${line.text} Written from templates`);
  await expectUsablePage(page);
  await button(page, "Subtitles").click();
  await textOf(page.locator(".subtitle")).toBe("");
  await page.goto(`${arena.url}/embed/${match.match_id}?turn=${line.turn}`);
  await turnOf(page).toBe(line.turn);
  await textOf(page.locator(".subtitle")).toBe("");
  await page.keyboard.press("c");
  await textOf(page.locator(".subtitle bdi")).toBe(line.text);
});

test("a model's words are only text, close moments keep their labels apart, and a broken story is left out", async () => {
  const page = await open(`${arena.url}/replay`, { ...PHONE, reducedMotion: "reduce" });
  const drop = (changes: object) => dropFile(page, Buffer.from(JSON.stringify({ ...replay, ...changes })));
  await button(page, "Choose a file").waitFor();
  await drop({
    commentary: [{ turn: 0, text: MARKUP }],
    commentary_by: "model",
    commentary_model: "some-model",
    critical_moments: [0, 1, 2, match.turns - 2, match.turns - 1].map((turn) => ({
      turn,
      delta: 1,
      seat: 0,
      description: MARKUP,
    })),
  });
  await textOf(page.locator(".subtitle")).toBe(`${MARKUP} Written by a language model: some-model`);
  const boxes = await Promise.all((await page.locator(".swings button").all()).map((label) => label.boundingBox()));
  const edges = [0, ...boxes.flatMap(({ x, width }) => [x, x + width]), PHONE.viewport.width];
  expect(edges).toHaveLength(12);
  expect(edges).toEqual(edges.toSorted((a, b) => a - b));
  await expectUsablePage(page);
  await drop({ win_prob: [[1]], commentary: "none", critical_moments: [null] });
  await textOf(page.locator(".chances, .subtitle")).toBe("");
  await button(page, "Step forward").click();
  await turnOf(page).toBe(1);
});

test("a match with commentary has a badge, and the front page lists it and the rivalries", async () => {
  const { matches } = await arena.read("/data/matches/index.json");
  const rivalry = await topRivalry();
  const withCommentary = matches.filter((each) => each.commentary).map(pathOf);
  const page = await open(arena.url, { ...PHONE, reducedMotion: "reduce" });
  await linksIn(page, "Worth watching").toEqual(withCommentary.slice(0, 4));
  expect(withCommentary).toContain(await page.getByRole("link", { name: "Watch", exact: true }).getAttribute("href"));
  await linksIn(page, "Rivalries").toContain(`/rivalry/${rivalry.a.bot_id}/${rivalry.b.bot_id}`);
  await expectUsablePage(page);
  await page.goto(`${arena.url}/matches`);
  await expect
    .poll(() =>
      page.locator("a:has(.badge.commentary)").evaluateAll((links) => links.map((a) => a.getAttribute("href"))),
    )
    .toEqual(
      matches
        .slice(0, 25)
        .filter((each) => each.commentary)
        .map(pathOf),
    );
});

test("a profile leads to a rivalry, which is the same when it is computed from the two profiles", async () => {
  const rivalry = await topRivalry();
  const { a, b, meetings, draws } = rivalry;
  const page = await open(`${arena.url}/bot/${b.bot_id}`, { ...PHONE, expected: /404/ });
  await page.locator(`a[href="/rivalry/${b.bot_id}/${a.bot_id}"]`).click();
  await textOf(page.locator(".record span")).toBe(`${b.wins} ${b.name}|${a.wins} ${a.name}`);
  await textOf(page.locator(".stats dd")).toMatch(
    new RegExp(`^${[meetings, draws, b.longest_streak, a.longest_streak].join(" ?\\|")} ?$`),
  );
  await textOf(page.locator(".told")).toContain(`${b.name} and ${a.name} have met ${meetings} times`);
  await linksIn(page, "Closest match").toEqual([pathOf(rivalry.closest_match)]);
  await linksIn(page, "Recent matches").toEqual(rivalry.recent_matches.map(pathOf));
  await expectUsablePage(page);

  await page.route("**/rivalries.json", (route) => route.fulfill({ json: { rivalries: [] } }));
  await page.goto(`${arena.url}/rivalry/${a.bot_id}/${b.bot_id}`);
  await textOf(page.locator(".page-head p")).toContain("not among the top rivalries");
  await textOf(page.locator(".record span")).toBe(`${a.wins} ${a.name}|${b.wins} ${b.name}`);
  await linksIn(page, "Recent matches").toEqual(rivalry.recent_matches.map(pathOf));
  for (const other of [a.bot_id, "b_00000000"]) {
    await page.goto(`${arena.url}/rivalry/${a.bot_id}/${other}`);
    await textOf(page.locator("h1")).toBe("No such rivalry");
  }
});

test("a note and a vote show immediately and after a reload, before they are published, and then other visitors see them", async () => {
  const page = await watch("?turn=12", { expected: /422/ });
  await page.route(`**/data/matches/${match.match_id}.json`, (route) => route.fulfill({ json: match }));
  await notesTab(page).click();
  await button(page, "Add a note on this turn").click();
  for (const [body, refusal] of [
    [" ", "Write what you saw"],
    ["🐢".repeat(501), "at most 500 characters. This has 501"],
    ["Cheap pills at https://pills.example", /link/i],
  ] as const) {
    await page.getByLabel("Your note on turn 12").fill(body);
    await button(page, "Post the note").click();
    await textOf(page.locator(".composer p.bad")).toMatch(refusal);
  }
  await page.getByLabel("Your note").fill(MARKUP);
  await page.getByLabel("Your name").fill("<i>Zoë</i>");
  await button(page, "Mistake").click();
  await button(page, "Match").click();
  await notesTab(page).click();
  await button(page, "Post the note").click();
  await button(page, "Upvote: 0 votes").click();
  await button(page, "Upvote: 1 vote").waitFor();
  await page.reload();
  await notesTab(page).click();
  await textOf(page.locator(".notes li p")).toBe(MARKUP);
  expect(await button(page, "Upvote: 1 vote").getAttribute("aria-pressed")).toBe("true");

  await arena.waitFor(`/data/feedback/${match.match_id}.json`, ({ feedback }) => feedback[0].upvotes === 1);
  await arena.waitFor(`/data/matches/${match.match_id}.json`, ({ notes }) => notes === 1);
  const other = await watch("?turn=0", PHONE);
  await button(other, "Note on turn 12: mistake").click();
  await turnOf(other).toBe(12);
  await textOf(other.locator(".notes li.now")).toContain(`${MARKUP} <i>Zoë</i> · `);
  // Another browser at the same address has no second vote.
  await button(other, "Upvote: 1 vote").click();
  await other.getByRole("button", { name: "Upvote: 1 vote", pressed: true }).waitFor();
  await expectUsablePage(other);
});

test("a clip is shared as a file, or otherwise by links that play its turns", async () => {
  const sharing = () => {
    navigator.canShare = () => true;
    navigator.share = async ({ files, text }) => {
      if (document.body.dataset.shared) throw new DOMException("Refused", "NotAllowedError");
      document.body.dataset.shared = `${files[0].type} ${text}`;
    };
  };
  const page = await watch("?turn=0", { prepare: (page: Page) => page.addInitScript(sharing) });
  const link = `${arena.url}${pathOf(match)}?from=10&to=12`;
  await button(page, "Clip").click();
  await chooseTurns(page, 10, 12);
  await button(page, "Link to turns").click();
  await clipboard(page).toBe(link);
  await makeClip(page, "GIF", "Square");
  await button(page, "Share").click();
  const shared = await page.locator("body").getAttribute("data-shared");
  expect([shared.split(" ")[0], shared.split(" ").at(-1)]).toEqual(["image/gif", link]);
  await button(page, "Share").click();
  for (const [name, host] of Object.entries({ X: "x.com", Reddit: "www.reddit.com" })) {
    const post = new URL(await page.getByRole("link", { name: `Post on ${name}` }).getAttribute("href"));
    expect([post.host, post.searchParams.get("url")]).toEqual([host, link]);
  }
  await page.goto(link);
  await turnOf(page).toBe(12);
  expect(page.url()).toBe(link);
  await button(page, "Play").click();
  await turnOf(page).toBeGreaterThan(12);
});
