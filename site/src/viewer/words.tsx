import type { VNode } from "preact";
import { BotName, SeatMark } from "../ui/names";
import type { Replay } from "./replay";
import type { MatchEvent } from "./scene";

/** Evolved bots' names are long and start alike. If space is `tight`, their icon replaces the "evo-". */
export function PlayerName({ replay, seat, tight }: { replay: Replay; seat: number; tight?: boolean }): VNode {
  const bot = replay.players[seat];
  return (
    <span class="player-name">
      <SeatMark seat={seat} />
      <BotName bot={tight && bot.evolved ? { ...bot, name: bot.name.replace(/^evo-/, "") } : bot} />
    </span>
  );
}

export function Words({ replay, words }: { replay: Replay; words: MatchEvent["words"] }): VNode {
  return <>{words.map((word) => (typeof word === "number" ? <PlayerName replay={replay} seat={word} /> : word))}</>;
}

export function verdictOf({ result }: Replay): MatchEvent["words"] {
  if (result.winner !== null) return [result.winner, " wins"];
  const first = [...result.places.keys()].filter((seat) => result.places[seat] === 1);
  return [...first.flatMap((seat, i) => [i === 0 ? "" : " and ", seat]), " draw"];
}
