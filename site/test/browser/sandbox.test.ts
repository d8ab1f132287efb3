import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratch, startArena } from "../support/acb";
import { expectUsablePage, open, PHONE, textOf } from "../support/browser";

async function openSandbox(...flags: string[]) {
  const arena = await startArena(...flags);
  onTestFinished(arena.stop);
  const page = await open(`${arena.url}/sandbox`, PHONE);
  await expectUsablePage(page);
  return page;
}

function setState(folder: string, state: string) {
  writeFileSync(join(folder, "status.json"), JSON.stringify({ state }));
  return folder;
}

test("a binary built with Go alone says how to get the sandbox", async () => {
  const page = await openSandbox();
  expect(await page.locator("main").innerText()).toContain("start the arena with scripts/run");
});

test.each([
  ["failed", "The sandbox could not be built"],
  ["no-node", "The sandbox needs Node.js"],
])("the state %s is explained", async (state, title) => {
  const page = await openSandbox("--sandbox", setState(mkdtempSync(scratch("sandbox")), state));
  await textOf(page.locator("h1")).toBe(title);
});

test("a sandbox that is being prepared opens when it is ready, without a reload", async () => {
  const folder = setState(mkdtempSync(scratch("sandbox")), "preparing");
  const page = await openSandbox("--sandbox", folder);
  await textOf(page.locator("h1")).toBe("The sandbox is being prepared");
  writeFileSync(join(folder, "main.js"), "export function mount(element) { element.textContent = 'The editor'; }");
  setState(folder, "ready");
  await textOf(page.locator("main")).toBe("The editor");
});
