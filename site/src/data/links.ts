/** The addresses of pages that other pages link to. */
export function replayLink(matchId: string, query = ""): string {
  return `/replay/${encodeURIComponent(matchId)}${query}`;
}

export function botLink(botId: string): string {
  return `/bot/${encodeURIComponent(botId)}`;
}
