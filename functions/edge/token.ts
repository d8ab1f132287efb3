// Signs and verifies JSON Web Tokens, with HS256 only. layers/gateway does the same for the Go functions.
import { jwtVerify, SignJWT } from "jose";

export type Claims = {
  aud: string;
  /** In Unix seconds. */
  exp: number;
  sub?: string;
  secure?: boolean;
};

const ALGORITHM = "HS256";
/** The functions never make a token that is valid for longer than this. */
const MAX_LIFETIME_SECONDS = 300;

const encoder = new TextEncoder();

export function now(): number {
  return Math.floor(Date.now() / 1000);
}

export function sign(claims: Claims, key: string): Promise<string> {
  return new SignJWT(claims).setProtectedHeader({ alg: ALGORITHM, typ: "JWT" }).sign(encoder.encode(key));
}

export async function isValid(token: string, audience: string, key: string): Promise<boolean> {
  try {
    // jwtVerify rejects an expired token. Its audience option is not used, as it also accepts a list of audiences.
    const { payload } = await jwtVerify(token, encoder.encode(key), { algorithms: [ALGORITHM] });
    return payload.aud === audience && payload.exp !== undefined && payload.exp <= now() + MAX_LIFETIME_SECONDS;
  } catch {
    return false;
  }
}
