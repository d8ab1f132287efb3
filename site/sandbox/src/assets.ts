/** Fetches one of the sandbox's own files. */
export async function fetchAsset(url: string): Promise<Response> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error("part of the sandbox did not load: check your connection, and reload the page");
  return response;
}

/** Caches the result of `load`. A failure is not cached, so the next call tries again. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}
