import type { VNode } from "preact";
import { replayLink } from "../data/links";
import type { PageProps } from "../router";
import { Logo } from "../ui/icons";
import type { Show } from "../viewer/open";
import { Player } from "../viewer/player";
import { ScoreStrip } from "../viewer/scoreboard";
import { queryOf, startOf, usePlayback } from "../viewer/use-playback";
import { Published } from "../watch/published";

function Embedded({ id, show, query }: { id: string; show: Show; query: URLSearchParams }): VNode {
  const playback = usePlayback(show, startOf(query));
  return (
    <div class="embed">
      <header>
        <h1 class="hidden">Replay</h1>
        <ScoreStrip playback={playback} />
        <a class="brand" href={replayLink(id, queryOf(playback))} target="_blank" rel="noopener">
          <Logo /> AI Code Battle
        </a>
      </header>
      <Player playback={playback} />
    </div>
  );
}

export default function EmbedPage({ param, query }: PageProps): VNode {
  return <Published id={param}>{(show) => <Embedded id={param} show={show} query={query} />}</Published>;
}
