import type { VNode } from "preact";
import { answerAt } from "./calls";
import type { Playback } from "./playback";
import { PlayerName } from "./words";

export function Scoreboard({ playback }: { playback: Playback }): VNode {
  const { turn, show } = playback;
  const { replay, scene } = show;
  return (
    <table class="scoreboard" aria-label="Scoreboard">
      <thead>
        <tr>
          <th scope="col">Player</th>
          {scene.measures.map(({ label, hint }) => (
            <th key={label} scope="col" title={hint}>
              {label}
            </th>
          ))}
          <th scope="col" title="How the bot answered this turn">
            Reply
          </th>
        </tr>
      </thead>
      <tbody>
        {replay.calls.map((calls, seat) => {
          const answer = answerAt(calls, turn);
          const viewing = playback.seat === seat;
          return (
            <tr key={seat} class={viewing ? "viewing" : undefined}>
              <th scope="row">
                <button
                  type="button"
                  title={`Seat ${seat}: see what ${replay.players[seat].name} saw`}
                  aria-pressed={viewing}
                  disabled={!scene.hasFog}
                  onClick={() => playback.viewAs(viewing ? null : seat)}
                >
                  <PlayerName replay={replay} seat={seat} tight />
                </button>
              </th>
              {scene.measures.map(({ label, values }) => (
                <td key={label}>{values[seat][turn]}</td>
              ))}
              <td class={answer.failed ? "reply bad" : "reply dim"}>{answer.text}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** The scoreboard in one line, for a small player. */
export function ScoreStrip({ playback }: { playback: Playback }): VNode {
  const { replay, scene } = playback.show;
  return (
    <ul class="score-strip" aria-label="Scores">
      {replay.players.map((_, seat) => (
        <li key={seat}>
          <PlayerName replay={replay} seat={seat} tight /> <b>{scene.measures[0].values[seat][playback.turn]}</b>
        </li>
      ))}
    </ul>
  );
}
