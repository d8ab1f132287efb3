/** Saves screenshots of the sandbox at desktop and phone width, in $SHOTS or a temporary folder. */
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "vitest";
import { button, PHONE } from "../../test/support/browser";
import { choose, openSandbox, run, write } from "../test/support";

const folder = process.env.SHOTS ?? mkdtempSync(join(tmpdir(), "acb-shots-"));
const SIZES = { desktop: { viewport: { width: 1440, height: 900 } }, phone: PHONE };

test.for(Object.entries(SIZES))("%s", async ([size, options]) => {
  const page = await openSandbox(options);
  const save = (name: string) =>
    page.screenshot({ path: join(folder, `${size}-${name}.png`), fullPage: size === "phone" });
  await save("first");
  await run(page, "Run 20");
  await button(page, "Turn 1").click();
  for (let i = 0; i < 20; i++) await page.keyboard.press("Shift+ArrowRight");
  await save("series");
  await choose(page, "Python");
  await button(page, "6").click();
  await write(page, "def play(g):\n    print(g.unit)\n");
  await run(page);
  await save("error");
  await choose(page, "Upload");
  await save("upload");
  console.log(`Saved in ${folder}`);
});
