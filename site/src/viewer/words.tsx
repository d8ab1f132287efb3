import type { VNode } from "preact";
import { BotName, SeatMark } from "../ui/names";
import type { Replay } from "./replay";
import type { MatchEvent } from "./scene";

export function PlayerName({ replay, seat }: { replay: Replay; seat: number }): VNode {
  return (
    <span class="player-name">
      <SeatMark seat={seat} />
      <BotName bot={replay.players[seat]} />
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
