import type { VNode } from "preact";
import { fetchRivalries } from "../data/fetch";
import { count, formatInteger } from "../data/format";
import { type HeadToHead, involves, rivalryPath } from "../data/rivalry";
import { EACH_MINUTE, useLoad } from "../data/use-load";
import { BotName } from "./names";

export function Balance({ rivalry: { a, b, draws } }: { rivalry: HeadToHead }): VNode {
  return (
    <span class="balance" aria-hidden="true">
      {[a.wins, draws, b.wins].map((share, i) => (
        <i key={i} style={{ flexGrow: share }} hidden={share === 0} />
      ))}
    </span>
  );
}

/** The best rivalries, of all bots or of one. It shows nothing until there are some. */
export function Rivalries({ botId, limit }: { botId?: string; limit?: number }): VNode | null {
  const { value } = useLoad("rivalries", fetchRivalries, () => EACH_MINUTE);
  const rivalries = (value?.rivalries ?? [])
    .filter((rivalry) => !botId || involves(rivalry, botId))
    .map((rivalry) => (rivalry.b.bot_id === botId ? { ...rivalry, a: rivalry.b, b: rivalry.a } : rivalry))
    .slice(0, limit);
  if (rivalries.length === 0) return null;
  return (
    <section aria-label="Rivalries">
      <h2>Rivalries</h2>
      <ol class="rivalries">
        {rivalries.map((rivalry) => (
          <li key={rivalryPath(rivalry)}>
            <a class="card" href={rivalryPath(rivalry)}>
              <BotName bot={rivalry.a} />
              <b>
                {formatInteger(rivalry.a.wins)}–{formatInteger(rivalry.b.wins)}
              </b>
              <BotName bot={rivalry.b} />
              <Balance rivalry={rivalry} />
              <small class="dim">
                {count(rivalry.meetings, "meeting")}
                {rivalry.draws > 0 && ` · ${count(rivalry.draws, "draw")}`}
              </small>
            </a>
          </li>
        ))}
      </ol>
    </section>
  );
}
