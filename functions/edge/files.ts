// Serves the public bucket. Each file was stored with its headers (layers/blob).

/** The keys that layers/blob accepts. */
const KEY = /^[\w-]+(\.[\w-]+)*(\/[\w-]+(\.[\w-]+)*)*$/;
const LONGEST_KEY = 200;

function refuse(status: number, message: string, headers: Record<string, string> = {}): Response {
  return new Response(`${message}\n`, {
    status,
    headers: { "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", ...headers },
  });
}

function acceptsGzip(request: Request): boolean {
  // Cloudflare rewrites Accept-Encoding before the Worker sees it, and keeps the caller's own here.
  const accepted = request.cf ? request.cf.clientAcceptEncoding : request.headers.get("Accept-Encoding");
  return typeof accepted === "string" && accepted.includes("gzip");
}

/** Cloudflare weakens an ETag when it compresses the body. */
function isCached(request: Request, etag: string): boolean {
  const tags = request.headers.get("If-None-Match")?.split(",") ?? [];
  return tags.some((tag) => ["*", etag, `W/${etag}`].includes(tag.trim()));
}

export async function serveFile(request: Request, key: string, bucket: R2Bucket): Promise<Response> {
  if (request.method !== "GET" && request.method !== "HEAD") {
    return refuse(405, "Published files can only be read.", { Allow: "GET, HEAD" });
  }
  const file = key.length <= LONGEST_KEY && KEY.test(key) ? await bucket.get(key) : null;
  if (!file) return refuse(404, "There is no such file.");

  const headers = new Headers({ ETag: file.httpEtag, "X-Content-Type-Options": "nosniff" });
  file.writeHttpMetadata(headers);
  if (key.endsWith(".gz")) {
    // The bytes are the same either way, so that curl saves a valid .gz file.
    headers.set("Vary", "Accept-Encoding");
    if (acceptsGzip(request)) {
      headers.set("Content-Encoding", "gzip");
      headers.set("Content-Type", "application/json");
    }
  }
  if (isCached(request, file.httpEtag)) {
    await file.body.cancel();
    return new Response(null, { status: 304, headers });
  }
  // "manual" stops the runtime from compressing a compressed file again.
  return new Response(file.body, { headers, encodeBody: "manual" });
}
