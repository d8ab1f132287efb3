// Runs the functions' SQL on D1. layers/database/d1 is the client.
import type { Env } from "./env.ts";
import { isValid } from "./token.ts";

interface Statement {
  sql: string;
  args: (string | number | null)[];
}

/** The most queries that the free plan allows in one invocation. */
const MAX_STATEMENTS = 50;

function refuse(status: number, error: string): Response {
  return Response.json({ error }, { status });
}

function isBatch(body: unknown): body is Statement[] {
  return (
    Array.isArray(body) &&
    body.length >= 1 &&
    body.length <= MAX_STATEMENTS &&
    body.every((statement) => typeof statement?.sql === "string" && Array.isArray(statement.args))
  );
}

/** A 4xx means that nothing was written. After a 5xx the batch may have taken effect. */
export async function runBatch(request: Request, env: Env): Promise<Response> {
  if (!env.SQL_KEY) return refuse(401, "the Worker has no key yet: run acb cloud link");
  const token = request.headers.get("Authorization")?.replace(/^Bearer /, "") ?? "";
  if (!(await isValid(token, "sql", env.SQL_KEY))) {
    return refuse(401, "the Worker refuses the token: check this machine's clock, or run acb cloud link");
  }
  const batch: unknown = await request.json().catch(() => undefined);
  if (request.method !== "POST" || !isBatch(batch)) {
    return refuse(400, `POST a list of 1 to ${MAX_STATEMENTS} statements, each with sql and args`);
  }
  try {
    const results = await env.DB.batch<object>(batch.map(({ sql, args }) => env.DB.prepare(sql).bind(...args)));
    return Response.json({
      results: results.map(({ results: rows, meta }) => ({
        rows: rows.map(Object.values),
        read: meta.rows_read,
        written: meta.rows_written,
      })),
      size: results.at(-1)?.meta.size_after,
    });
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return refuse(/SQLITE_(CONSTRAINT|ERROR)|D1_TYPE_ERROR/.test(message) ? 422 : 503, message);
  }
}
