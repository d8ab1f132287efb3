import type { VNode } from "preact";
import { fetchEveryBot } from "../data/fetch";
import { count, formatInteger, percent, points } from "../data/format";
import { EACH_MINUTE, useLoad } from "../data/use-load";
import { GAMES } from "../generated/games";
import type { Bot, Tally } from "../generated/published";
import { type PageProps, useTitle } from "../router";
import { recordText, Stat, Stats, WinRate } from "../ui/figures";
import { Ago, Badges, BotLink } from "../ui/names";
import { Await, Notice } from "../ui/states";

const HEADINGS = [
  ["Bot", ""],
  ["Rating", "number"],
  ["W–L–D", "number roomy"],
  ["Won", "number"],
  ["Last match", "number roomy"],
];

function OwnerBots({ bots }: { bots: Bot[] }): VNode {
  const solo = bots[0].map_scores !== undefined;
  const sum = (key: keyof Tally): number => bots.reduce((total, bot) => total + bot[key], 0);
  const totals = { games: sum("games"), wins: sum("wins"), losses: sum("losses"), draws: sum("draws") };
  return (
    <>
      <Stats>
        <Stat label="Active bots" note={`of ${formatInteger(bots.length)}`}>
          {formatInteger(bots.filter((bot) => bot.status === "active").length)}
        </Stat>
        <Stat label={solo ? "Best mean score" : "Best rating"}>{points(bots[0].rating)}</Stat>
        <Stat label="Wins–losses–draws">{recordText(totals)}</Stat>
        <Stat label="Won" note={`of ${count(totals.games, "game")}`}>
          {percent(totals.wins, totals.games)}
        </Stat>
      </Stats>
      <div class="card">
        <table class="table" aria-label="Bots">
          <thead>
            <tr>
              {HEADINGS.map(([label, style]) => (
                <th key={label} scope="col" class={style}>
                  {solo && label === "Rating" ? "Mean score" : label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {bots.map((bot) => (
              <tr key={bot.bot_id}>
                <th scope="row" class="who">
                  <BotLink bot={bot} /> <Badges bot={bot} />
                </th>
                <td class="number rating">{points(bot.rating)}</td>
                <td class="number roomy">{recordText(bot)}</td>
                <td class="number">
                  <WinRate tally={bot} />
                </td>
                <td class="number roomy dim">
                  <Ago at={bot.last_match} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

export default function OwnerPage({ param, query }: PageProps): VNode {
  const owner = query.get("name") ?? param;
  useTitle(owner);
  const loaded = useLoad("directory", fetchEveryBot, () => EACH_MINUTE);
  return (
    <>
      <header class="page-head">
        <h1>
          <bdi>{owner}</bdi>
        </h1>
        <p>The bots registered under this name. Anyone may use any name.</p>
      </header>
      <Await loaded={loaded}>
        {({ bots }) => {
          const own = bots
            .filter((bot) => bot.owner.normalize() === owner.normalize())
            .sort((a, b) => b.rating - a.rating);
          return own.length > 0 ? (
            <div>
              {GAMES.map(({ name, title }) => {
                const ofGame = own.filter(({ game }) => game === name);
                return (
                  ofGame.length > 0 && (
                    <section key={name}>
                      <h2>{title}</h2>
                      <OwnerBots bots={ofGame} />
                    </section>
                  )
                );
              })}
            </div>
          ) : (
            <Notice title="No bots under this name">
              <p>A bot is listed once it has been verified.</p>
            </Notice>
          );
        }}
      </Await>
    </>
  );
}
