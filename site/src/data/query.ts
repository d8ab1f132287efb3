/** A whole number in an address's query, if it is one. */
export function wholeIn(query: URLSearchParams, key: string): number | undefined {
  const text = query.get(key) ?? "";
  return /^\d+$/.test(text) ? Number(text) : undefined;
}
