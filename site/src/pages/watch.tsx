/** The page around the viewer, for a published match and for a file alike. */
import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Match } from "../data/files";
import { count, dateTime, failureName, formatName, ordinal } from "../data/format";
import { useTitle } from "../router";
import { RatingChange } from "../ui/figures";
import { StoryBadges } from "../ui/match-list";
import { BotLink, BotName, SeatMark } from "../ui/names";
import { answeredTimes, milliseconds } from "../viewer/calls";
import { KEY_HELP } from "../viewer/keys";
import type { Show } from "../viewer/open";
import type { Playback } from "../viewer/playback";
import type { Calls } from "../viewer/replay";
import { Viewer } from "../viewer/viewer";
import { PlayerName } from "../viewer/words";

function latencyText(calls: Calls): string {
  const times = answeredTimes(calls).sort((a, b) => a - b);
  return times.length > 0
    ? `${milliseconds(times[times.length >> 1])} / ${milliseconds(times[times.length - 1])}`
    : "–";
}

function failureText({ failures, crashed }: Calls): string {
  const kinds = [...new Set(failures.map((failure) => failure.kind))];
  const counted = kinds.map((kind) => `${failures.filter((f) => f.kind === kind).length} × ${failureName(kind)}`);
  return [...counted, ...(crashed ? ["crashed"] : [])].join(", ");
}

function Results({ show: { replay, scene, turns }, match }: { show: Show; match?: Match }): VNode {
  const { players, result, calls } = replay;
  const seats = [...players.keys()].sort((a, b) => result.places[a] - result.places[b]);
  return (
    <section>
      <h2>Result</h2>
      <div class="card">
        <table class="table compact" aria-label="Result">
          <thead>
            <tr>
              <th scope="col">Place</th>
              <th scope="col">Bot</th>
              {scene.measures.map(({ label }, i) => (
                <th key={label} scope="col" class={i ? "number roomy" : "number"}>
                  {label}
                </th>
              ))}
              {match?.rated && (
                <th scope="col" class="number">
                  {players.length === 1 ? "Mean" : "Rating"}
                </th>
              )}
              <th scope="col" class="number roomy">
                Median / slowest reply
              </th>
            </tr>
          </thead>
          <tbody>
            {seats.map((seat) => (
              <tr key={seat}>
                <td class={result.places[seat] === 1 ? "rank top" : "rank"}>{ordinal(result.places[seat])}</td>
                <th scope="row" class="who">
                  <SeatMark seat={seat} /> {match ? <BotLink bot={players[seat]} /> : <BotName bot={players[seat]} />}{" "}
                  <bdi class="dim">{players[seat].owner}</bdi>
                  <small class="bad">{failureText(calls[seat])}</small>
                </th>
                {scene.measures.map(({ label, values }, i) => (
                  <td key={label} class={i ? "number roomy" : "number"}>
                    {values[seat][turns]}
                  </td>
                ))}
                {match?.rated && (
                  <td class="number">
                    <RatingChange change={match.participants[seat]?.rating_change} />
                  </td>
                )}
                <td class="number roomy dim">{latencyText(calls[seat])}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="footnote">{scene.ending}</p>
    </section>
  );
}

function Help({ show }: { show: Show }): VNode {
  return (
    <section class="help">
      <h2>Reading the board</h2>
      <ul class="legend">
        {show.scene.legend.map(({ label, colour, path, outline }) => (
          <li key={label}>
            <svg viewBox="-1.1 -1.1 2.2 2.2" aria-hidden="true">
              <path d={path} fill={outline ? "none" : colour} stroke={outline ? colour : "none"} stroke-width="0.2" />
            </svg>
            {label}
          </li>
        ))}
      </ul>
      <p class="footnote">{show.scene.help}</p>
      {show.story.lines.length > 0 && (
        <p class="footnote">
          Subtitles: <bdi>{show.story.credit}</bdi>.
        </p>
      )}
      <dl class="keys">
        {KEY_HELP.map(([keys, action]) => (
          <div key={keys}>
            <dt>
              {keys.split(" ").map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{action}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

interface Props {
  playback: Playback;
  /** The arena's record of the match, if it has one. */
  match?: Match;
  /** Buttons beside the title. */
  children?: ComponentChildren;
}

export function Watch({ playback, match, children }: Props): VNode {
  const { show } = playback;
  const { replay } = show;
  useTitle(replay.players.map((player) => player.name).join(" vs "));
  const title = useMemo(() => {
    const facts = [formatName(replay.players.length), count(show.turns, "turn"), match?.map_id, dateTime(replay.date)];
    return (
      <div>
        <h1>
          {replay.players.map((_, seat) => (
            <span key={seat}>
              {seat > 0 && <span class="versus"> vs </span>}
              <PlayerName replay={replay} seat={seat} />
            </span>
          ))}
        </h1>
        <p>
          {[...facts, match && !match.rated && "unrated"].filter(Boolean).join(" · ")}{" "}
          {match && <StoryBadges match={match} all />}
        </p>
      </div>
    );
  }, [show, match]);
  const details = useMemo(
    () => (
      <div class="watch-details">
        <Results show={show} match={match} />
        <Help show={show} />
      </div>
    ),
    [show, match],
  );
  return (
    <div class="watch">
      <header class="watch-head">
        {title}
        <div class="actions">{children}</div>
      </header>
      <Viewer playback={playback} match={match} />
      {details}
    </div>
  );
}
