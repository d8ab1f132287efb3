/** Returns a query parameter if it is a non-negative integer. */
export function integerParam(query: URLSearchParams, key: string): number | undefined {
  const text = query.get(key) ?? "";
  return /^\d+$/.test(text) ? Number(text) : undefined;
}
