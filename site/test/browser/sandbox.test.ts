import { expect, onTestFinished, test } from "vitest";
import { startArena } from "../support/acb";
import { expectSound, open, PHONE } from "../support/browser";

test("a binary built with Go alone says how to get the sandbox", async () => {
  const arena = await startArena();
  onTestFinished(arena.stop);
  const page = await open(`${arena.url}/sandbox`, PHONE);
  await expectSound(page);
  expect(await page.locator("main").innerText()).toContain("run scripts/build --acb and then ./acb serve");
});
