/** Chromium for one test file. A test fails if one of its pages logs an error that it did not expect. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };

let browser: Browser;

beforeAll(async () => {
  const onPath = process.env.PATH?.split(delimiter).map((folder) => join(folder, "chromium"));
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath?.find(existsSync),
    args: ["--disable-gpu", "--disable-quic", "--font-render-hinting=none"],
  });
});
afterAll(() => browser.close());

interface Options extends BrowserContextOptions {
  /** The browser logs each request that fails. These are the ones that the test causes on purpose. */
  expected?: RegExp;
  prepare?(page: Page): Promise<unknown>;
}

export async function open(url: string, { expected, prepare, ...options }: Options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, permissions, ...options });
  const errors: string[] = [];
  page.on("console", (message) => {
    if (message.type() === "error" && !expected?.test(message.text())) errors.push(message.text());
  });
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("dialog", (dialog) => errors.push(`a dialog opened: ${dialog.message()}`));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(url);
  return page;
}

export function textOf(locator: Locator) {
  return expect.poll(async () => (await locator.allInnerTexts()).join("|").replace(/\s+/g, " "));
}

export function turnOf(page: Page) {
  return expect.poll(async () => Number(await page.locator(".counter b").innerText()));
}

export function button(page: Page, name: string) {
  return page.getByRole("button", { name, exact: true });
}

export function clipboard(page: Page) {
  return expect.poll(() => page.evaluate(() => navigator.clipboard.readText()));
}

/** Checks that a page loads, with no serious axe finding, no markup from a user and no horizontal scrolling. */
export async function expectUsablePage(page: Page) {
  await page.locator("h1").waitFor({ state: "attached" });
  await expect.poll(() => page.locator(".loading").count()).toBe(0);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual(
    [],
  );
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize()?.width);
}

export async function chooseReplay(page: Page, file: string) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Choose a file").click()]);
  await chooser.setFiles(file);
}

export async function dropFile(page: Page, bytes: Buffer) {
  await page.locator("main").evaluate((main, base64) => {
    const dataTransfer = new DataTransfer();
    const binary = atob(base64);
    dataTransfer.items.add(new File([new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i))], "match.json"));
    for (const type of ["dragover", "drop"]) main.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true }));
  }, bytes.toString("base64"));
}
