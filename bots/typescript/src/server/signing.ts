import { createHash, createHmac } from "node:crypto";

const DEV_SECRET = "dev"; // The secret that acb uses by default. It is public.

export function devMode(): boolean {
  return process.env.ACB_DEV === "1";
}

/** The secrets to accept: $ACB_SECRET, and in dev mode "dev". Without any, the process ends. */
export function secrets(dev: boolean): string[] {
  const secret = process.env.ACB_SECRET?.trim();
  const accepted = secret && secret !== DEV_SECRET ? [secret] : [];
  if (dev) accepted.push(DEV_SECRET);
  if (accepted.length === 0) {
    console.error("no secret: set ACB_SECRET, or for local play pass --dev or --stdio");
    process.exit(1);
  }
  return accepted;
}

/** Signs the fields and the body's digest, joined by dots. The key is the secret's text. */
export function sign(secret: string, body: Buffer | string, ...fields: string[]): string {
  const digest = createHash("sha256").update(body).digest("hex");
  return createHmac("sha256", secret)
    .update([...fields, digest].join("."))
    .digest("hex");
}
