import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { fetchDirectory, fetchJson, fetchRecentMatches, paths } from "../data/fetch";
import { count, formatInteger } from "../data/format";
import { gameNamed } from "../data/games";
import { type HistoryPage, historyPage, PER_PAGE } from "../data/history";
import { useLoad } from "../data/use-load";
import type { Bot, MatchList } from "../generated/published";
import { type PageProps, setQuery, useTitle, withQuery } from "../router";
import { GamePicker } from "../ui/game-picker";
import { MatchRows } from "../ui/match-list";
import { Await, Notice } from "../ui/states";

/** How many older files one search reads before it asks the visitor whether to continue. */
const SEARCH_DEPTH = 5;

function BotMenu({ label, name, value, bots }: { label: string; name: string; value: string; bots: Bot[] }): VNode {
  return (
    <label class="menu">
      {label}
      <select value={value} onChange={(event) => setQuery({ [name]: event.currentTarget.value, page: "" })}>
        <option value="">Any bot</option>
        {value !== "" && !bots.some((bot) => bot.bot_id === value) && <option value={value}>{value}</option>}
        {bots.map((bot) => (
          <option key={bot.bot_id} value={bot.bot_id}>
            {bot.evolved ? `${bot.name} (evolved)` : bot.name}
          </option>
        ))}
      </select>
    </label>
  );
}

function Pager({ page, found: { hasOlder, total } }: { page: number; found: HistoryPage }): VNode | null {
  if (page === 1 && !hasOlder) return null;
  const link = (to: number, text: string, enabled: boolean): VNode =>
    enabled ? (
      <a class="button" href={withQuery({ page: to > 1 ? String(to) : "" })}>
        {text}
      </a>
    ) : (
      <button type="button" class="button" disabled>
        {text}
      </button>
    );
  return (
    <nav class="pager" aria-label="Pages">
      {link(page - 1, "Newer", page > 1)}
      <span>
        Page {formatInteger(page)} {total ? `of ${formatInteger(Math.ceil(total / PER_PAGE))}` : ""}
      </span>
      {link(page + 1, "Older", hasOlder)}
    </nav>
  );
}

export default function MatchesPage({ query }: PageProps): VNode {
  useTitle("Matches");
  const game = gameNamed(query.get("game"));
  const directory = useLoad(`directory ${game.name}`, (signal) => fetchDirectory(signal, game)).value?.bots ?? [];
  const [bot, rival] = ["bot", "vs"].map((key) => {
    const given = query.get(key) ?? "";
    return directory.find(({ name }) => name.toLowerCase() === given.toLowerCase())?.bot_id ?? given;
  });
  const bots = [bot, rival].filter(Boolean);
  const page = Math.max(1, Number.parseInt(query.get("page") ?? "", 10) || 1);
  const [depth, setDepth] = useState(SEARCH_DEPTH);
  // The lists are kept while the page is open, so that new matches do not move rows to other pages.
  const files = useMemo(() => new Map<number, MatchList>(), [game]);
  const loaded = useLoad(`${game.name} ${bots} ${page} ${depth}`, async (signal) => {
    const read = async (file: number): Promise<MatchList> => {
      const list =
        files.get(file) ??
        (await (file === 0
          ? fetchRecentMatches(signal, game)
          : fetchJson<MatchList>(paths.matchPage(file, game), signal)));
      files.set(file, list);
      return list;
    };
    return historyPage(await read(0), read, { page, bots, depth });
  });
  const total = loaded.value?.total;
  return (
    <>
      <header class="page-head">
        <h1>Matches</h1>
        <p>{total ? `${count(total, "match", "matches")}, newest first.` : "Newest first."} Choose one to watch it.</p>
      </header>
      <div class="filters">
        <GamePicker game={game} forget={["bot", "vs", "page"]} />
        <BotMenu label="Bot" name="bot" value={bot} bots={directory} />
        {!game.solo && (
          <BotMenu label="Against" name="vs" value={rival} bots={directory.filter(({ bot_id }) => bot_id !== bot)} />
        )}
        <a class="button end" href="/replay">
          Open a replay file
        </a>
      </div>
      <Await loaded={loaded}>
        {(found) => (
          <>
            {found.matches.length > 0 ? (
              <MatchRows matches={found.matches} botId={bots[0]} />
            ) : (
              <Notice title={bots.length > 0 || page > 1 ? "No such matches" : "No matches yet"}>
                <p>A match is listed here as soon as it has ended.</p>
              </Notice>
            )}
            {found.gaveUpAfter !== undefined && (
              <p class="pager">
                Searched the newest {formatInteger(found.gaveUpAfter)} matches.
                <button type="button" class="button" onClick={() => setDepth(depth + SEARCH_DEPTH)}>
                  Search further back
                </button>
              </p>
            )}
            <Pager page={page} found={found} />
          </>
        )}
      </Await>
    </>
  );
}
