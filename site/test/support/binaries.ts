import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Builds acb, which embeds dist as it now is, into a scratch folder that the tests share. */
export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), "acb-site-"));
  process.env.ACB_SITE_SCRATCH = scratch;
  execFileSync("go", ["build", "-o", scratch, "../cmd/acb", "./internal/positions", "./internal/history"], {
    stdio: "inherit",
  });
  return () => rmSync(scratch, { recursive: true });
}
