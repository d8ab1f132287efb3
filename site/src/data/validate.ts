/** Takes a form field's trimmed text, and returns what is wrong with it or "". The API checks them again. */
export type Validator = (value: string) => string;

export const BOT_ID = /^b_[0-9a-f]{8}$/;

const MAX_OWNER = 64;
const MAX_DESCRIPTION = 500;
export const MAX_NOTE = 500;

export function checkName(name: string): string {
  if (/[^A-Za-z0-9-]/.test(name)) return "Use only the letters A to Z, digits and hyphens.";
  return name.length < 3 || name.length > 32 ? `Use 3 to 32 characters. This has ${name.length}.` : "";
}

function checkLength(text: string, max: number): string {
  const { length } = [...text];
  return length > max ? `Use at most ${max} characters. This has ${length}.` : "";
}

export function checkOwner(owner: string): string {
  return owner === "" ? "Give a name for yourself or your team." : checkLength(owner, MAX_OWNER);
}

export function checkDescription(description: string): string {
  return checkLength(description, MAX_DESCRIPTION);
}

export function checkNote(body: string): string {
  return body === "" ? "Write what you saw." : checkLength(body, MAX_NOTE);
}

export function checkAuthor(author: string): string {
  return checkLength(author, MAX_OWNER);
}

export function checkUrl(url: string): string {
  if (!/^https?:\/\//i.test(url)) return "Start with https://, or with http:// on a local arena.";
  return URL.canParse(url) ? "" : "This is not a valid address. Check the host and the port.";
}

export function checkSecret(secret: string): string {
  if (/[^0-9a-f]/i.test(secret)) return "A secret has only the digits 0 to 9 and the letters a to f.";
  return secret.length === 64 ? "" : `A secret has 64 hex digits. This has ${secret.length}.`;
}

export function optional(check: Validator): Validator {
  return (value) => (value === "" ? "" : check(value));
}
