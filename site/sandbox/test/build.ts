import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Builds the sandbox, and an acb that has it, into a scratch folder that the tests share. */
export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), "acb-sandbox-"));
  process.env.ACB_SITE_SCRATCH = scratch;
  execFileSync("../../scripts/build", ["--acb", join(scratch, "acb")], { stdio: "inherit" });
  return () => rmSync(scratch, { recursive: true });
}
