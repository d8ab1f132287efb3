import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { fetchLeaderboard } from "../data/fetch";
import { type Entry, tallyOf } from "../data/files";
import { count, formatName, points, whole } from "../data/format";
import { type Game, gameLink, gameNamed, isSolo } from "../data/games";
import { EACH_MINUTE, SOON, useLoad } from "../data/use-load";
import { type PageProps, setQuery, useTitle } from "../router";
import { RatingRange, recordText, scaleOf, WinRate } from "../ui/figures";
import { GamePicker } from "../ui/game-picker";
import { Ago, Contender } from "../ui/names";
import { Segments } from "../ui/segments";
import { ShowMore } from "../ui/show-more";
import { Await, Notice } from "../ui/states";

const ROWS_AT_A_TIME = 100;

const RATING_NOTE = `A bot’s strength is known only within a range, such as 1500 ± 200, and its rating is the low end of that range.
  So a new bot starts low, and climbs as the range narrows. Format and period narrow the records, not the rating.`;
const SOLO_NOTE = `Each map counts the same, by the mean of the bot’s last five games on it.
  A new bot plays each map once before it plays any again.`;

const FILTERS: { key: string; label: string; options: [string, string][] }[] = [
  {
    key: "format",
    label: "Format",
    options: [
      ["", "All"],
      ["2", formatName(2)],
      ["3", "3P"],
      ["4", "4P"],
      ["6", "6P"],
    ],
  },
  {
    key: "period",
    label: "Period",
    options: [
      ["", "All time"],
      ["month", "Month"],
      ["week", "Week"],
      ["day", "Day"],
    ],
  },
  {
    key: "kind",
    label: "Kind of bot",
    options: [
      ["", "Any"],
      ["written", "Hand-written"],
      ["evolved", "Evolved"],
    ],
  },
];

interface Column {
  key: string;
  label: string;
  class: string;
  /** Negative when a comes first on the column's first click. */
  compare(a: Entry, b: Entry): number;
  ascending?: boolean;
}

const winRate = ({ wins, games }: Entry): number => (games ? wins / games : 0);
const lastPlayed = ({ last_match }: Entry): number => Date.parse(last_match ?? "") || 0;

const COLUMNS: Column[] = [
  { key: "rank", label: "#", class: "rank", compare: (a, b) => a.rank - b.rank, ascending: true },
  { key: "name", label: "Bot", class: "", compare: (a, b) => a.name.localeCompare(b.name, "en"), ascending: true },
  { key: "rating", label: "Rating", class: "number", compare: (a, b) => b.rating - a.rating },
  { key: "strength", label: "Likely strength", class: "roomy", compare: (a, b) => b.mu - a.mu },
  { key: "games", label: "Played", class: "number roomy", compare: (a, b) => b.games - a.games },
  { key: "wins", label: "W–L–D", class: "number roomy", compare: (a, b) => b.wins - a.wins },
  { key: "rate", label: "Won", class: "number", compare: (a, b) => winRate(b) - winRate(a) },
  { key: "last", label: "Last match", class: "number roomiest", compare: (a, b) => lastPlayed(b) - lastPlayed(a) },
];

const column = (key: string, changes: Partial<Column> = {}): Column[] =>
  COLUMNS.filter((each) => each.key === key).map((each) => ({ ...each, ...changes }));
const mapsPlayed = ({ map_scores }: Entry): number => Object.keys(map_scores ?? {}).length;

const SOLO_COLUMNS: Column[] = [
  ...column("rank"),
  ...column("name"),
  ...column("rating", { label: "Mean score" }),
  { key: "maps", label: "Maps", class: "number roomy", compare: (a, b) => mapsPlayed(b) - mapsPlayed(a) },
  ...column("games"),
  ...column("rate", { label: "Perfect" }),
  ...column("last"),
];

function choice(query: URLSearchParams, key: string): string {
  const options = FILTERS.find((filter) => filter.key === key)?.options;
  return options?.find(([value]) => value === query.get(key))?.[0] ?? "";
}

/** The entries that pass the filters, each with its record in the chosen format and period. */
function select(entries: Entry[], query: URLSearchParams): Entry[] {
  const fold = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const search = fold(query.get("q") ?? "").trim();
  const [format, period, kind] = ["format", "period", "kind"].map((key) => choice(query, key));
  const found = entries
    .filter((entry) => kind === "" || entry.evolved === (kind === "evolved"))
    .filter((entry) => [entry.name, entry.owner, entry.bot_id].some((text) => fold(text).includes(search)));
  if (format === "" && period === "") return found;
  return found
    .map((entry) => ({ ...entry, ...tallyOf(entry.records, period || "all", format) }))
    .filter((entry) => entry.games > 0);
}

function Row({ entry, scale, solo }: { entry: Entry; scale: [number, number]; solo: boolean }): VNode {
  return (
    <tr>
      <td class={entry.rank <= 3 ? "rank top" : "rank"}>{entry.rank}</td>
      <th scope="row" class="who">
        <Contender bot={entry} />
      </th>
      <td class="number">
        <b class="rating">{points(entry.rating)}</b>
        {!solo && (
          <small class="spread">
            {points(entry.mu)} ± {points(2 * entry.phi)}
          </small>
        )}
      </td>
      {solo ? (
        <td class="number roomy">{mapsPlayed(entry)}</td>
      ) : (
        <td class="roomy strength">
          <RatingRange of={entry} scale={scale} />
        </td>
      )}
      <td class="number roomy">{whole(entry.games)}</td>
      {!solo && <td class="number roomy">{recordText(entry)}</td>}
      <td class="number">
        <WinRate tally={entry} />
      </td>
      <td class="number roomiest dim">
        <Ago at={entry.last_match} />
      </td>
    </tr>
  );
}

function Standings({ entries, query, game }: { entries: Entry[]; query: URLSearchParams; game: Game }): VNode {
  const solo = isSolo(game);
  const columns = solo ? SOLO_COLUMNS : COLUMNS;
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const order = query.get("sort") ?? "";
  const reversed = order.startsWith("-");
  const sorted = columns.find(({ key }) => key === order.replace("-", "")) ?? COLUMNS[0];
  const rows = select(entries, query).sort((a, b) => sorted.compare(a, b) * (reversed ? -1 : 1) || a.rank - b.rank);
  if (rows.length === 0) {
    return (
      <Notice title="No bot fits these filters">
        <a class="button" href={gameLink("/leaderboard", game)}>
          Clear the filters
        </a>
      </Notice>
    );
  }
  const scale = scaleOf(entries);
  const direction = Boolean(sorted.ascending) === reversed ? "descending" : "ascending";
  return (
    <>
      <div class="card">
        <table class="table" aria-label="Leaderboard">
          <thead>
            <tr>
              {columns.map(({ key, label, class: style }) => (
                <th key={key} scope="col" class={style} aria-sort={key === sorted.key ? direction : undefined}>
                  <button
                    type="button"
                    onClick={() => setQuery({ sort: key === sorted.key && !reversed ? `-${key}` : key })}
                  >
                    {label}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((entry) => (
              <Row key={entry.bot_id} entry={entry} scale={scale} solo={solo} />
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && (
        <ShowMore of={count(rows.length, "bot")} onClick={() => setLimit(limit + ROWS_AT_A_TIME)} />
      )}
      <p class="footnote">{solo ? SOLO_NOTE : RATING_NOTE}</p>
    </>
  );
}

export default function LeaderboardPage({ query }: PageProps): VNode {
  useTitle("Leaderboard");
  const game = gameNamed(query.get("game"));
  const loaded = useLoad(
    `leaderboard ${game.name}`,
    (signal) => fetchLeaderboard(signal, game),
    (board) => (board?.entries.length === 0 ? SOON : EACH_MINUTE),
  );
  const board = loaded.value;
  return (
    <>
      <header class="page-head">
        <h1>Leaderboard</h1>
        <p>
          {board?.entries.length ? (
            <>
              {count(board.entries.length, "ranked bot")} · updated <Ago at={board.updated_at} />
            </>
          ) : (
            "Every bot with a rated match."
          )}
        </p>
      </header>
      <div class="filters">
        <GamePicker game={game} forget={["format", "sort"]} />
        <input
          type="search"
          aria-label="Search bots and owners"
          placeholder="Search bots and owners"
          value={query.get("q") ?? ""}
          onInput={(event) => setQuery({ q: event.currentTarget.value })}
        />
        {FILTERS.filter(({ key }) => key !== "format" || game.formats.length > 1).map(({ key, ...filter }) => (
          <Segments key={key} {...filter} value={choice(query, key)} onChange={(value) => setQuery({ [key]: value })} />
        ))}
      </div>
      <Await loaded={loaded}>
        {({ entries }) =>
          entries.length > 0 ? (
            <Standings entries={entries} query={query} game={game} />
          ) : (
            <Notice title="No bot is ranked yet">
              <p>The ladder fills as soon as the first match ends.</p>
            </Notice>
          )
        }
      </Await>
    </>
  );
}
