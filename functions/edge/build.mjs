// Wrangler runs this before it deploys: it copies the site into the Worker's assets folder.
// With a domain, the published files are redirected to the bucket's own domain. Redirects
// in _redirects do not run the Worker, so visitors cannot use up its daily requests.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const site = "functions/edge/.site";
// scripts/deploy keeps the output of `acb cloud setup --json` here.
const setup = ".cloud.json";

/**
 * @param {string} name
 * @param {(text: string) => string} change
 */
function edit(name, change) {
  writeFileSync(`${site}/${name}`, change(readFileSync(`${site}/${name}`, "utf8")));
}

rmSync(site, { recursive: true, force: true });
cpSync("site/dist", site, { recursive: true });
// scripts/build makes the sandbox. Without it, its page says so.
if (existsSync("site/sandbox/dist")) cpSync("site/sandbox/dist", `${site}/sandbox`, { recursive: true });

/** @type {string | undefined} */
const filesDomain = existsSync(setup) ? JSON.parse(readFileSync(setup, "utf8")).config.files_domain : undefined;
if (filesDomain) {
  const origin = `https://${filesDomain}`;
  const redirects = ["data", "replays", "maps"].map((folder) => `/${folder}/* ${origin}/${folder}/:splat 302\n`);
  edit("_redirects", (text) => `${text}\n${redirects.join("")}`);
  edit("_headers", (text) => text.replaceAll("connect-src 'self'", `connect-src 'self' ${origin}`));
}
