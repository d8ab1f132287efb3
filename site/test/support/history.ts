/** A synthetic history of the evolver. internal/history writes it with the Go types of the published files. */
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { scratch } from "./acb";

export function inventHistory(...flags: string[]) {
  const folder = scratch(randomUUID());
  execFileSync(scratch("history"), [...flags, folder]);
  const read = (name: string) => JSON.parse(readFileSync(join(folder, "data", `${name}.json`), "utf8"));
  /** Serves the history's files in place of the arena's. */
  const prepare = (page: Page) =>
    page.route("**/data/**", (route) => {
      const path = join(folder, new URL(route.request().url()).pathname);
      return existsSync(path) ? route.fulfill({ path }) : route.fallback();
    });
  const [lineage, meta, directory] = ["evolution/lineage", "evolution/meta", "bots/index"].map(read);
  return { read, prepare, programs: lineage.programs, meta, bots: directory.bots };
}

export type History = ReturnType<typeof inventHistory>;

/** 2,000 generations, and over 3,000 programs. */
export const LONG_HISTORY = ["-generations", "2000", "-detailed", "2"];
