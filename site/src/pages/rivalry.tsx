import type { VNode } from "preact";
import { fetchJson, fetchRivalries, paths } from "../data/fetch";
import { formatInteger } from "../data/format";
import { gameLink, gameNamed } from "../data/games";
import { Problem } from "../data/problem";
import { type HeadToHead, involves, rivalryOf, sentencesOf } from "../data/rivalry";
import { EACH_MINUTE, useLoad } from "../data/use-load";
import type { Profile } from "../generated/published";
import { type PageProps, useTitle } from "../router";
import { Stat, Stats } from "../ui/figures";
import { MatchRows } from "../ui/match-list";
import { BotLink, BotName } from "../ui/names";
import { Balance } from "../ui/rivalries";
import { Await, Notice } from "../ui/states";

interface Found {
  rivalry: HeadToHead;
  /** Its rank among the published rivalries, if it is one of them. */
  rank?: number;
}

/** The first bot in the address is shown on the left. */
async function find([first, second]: string[], signal: AbortSignal): Promise<Found> {
  const { rivalries } = await fetchRivalries(signal);
  const index = rivalries.findIndex((each) => involves(each, first) && involves(each, second));
  if (index >= 0) {
    const listed = rivalries[index];
    return { rank: index + 1, rivalry: listed.a.bot_id === first ? listed : { ...listed, a: listed.b, b: listed.a } };
  }
  const [a, b] = await Promise.all([first, second].map((id) => fetchJson<Profile>(paths.profile(id), signal)));
  return { rivalry: rivalryOf(a, b) };
}

function Meetings({ rivalry, rank }: Found): VNode {
  const { a, b, closest_match, recent_matches } = rivalry;
  return (
    <>
      <div class="tale card padded">
        <p class="record">
          {[a, b].map((rival) => (
            <span key={rival.bot_id}>
              <b>{formatInteger(rival.wins)}</b> <BotName bot={rival} />
            </span>
          ))}
        </p>
        <Balance rivalry={rivalry} />
        <p class="told">
          {sentencesOf(rivalry)
            .flatMap((sentence) => [...sentence, " "])
            .map((word) => (typeof word === "string" ? word : <bdi>{word.name}</bdi>))}
        </p>
      </div>
      {rank && (
        <Stats>
          <Stat label="Meetings">{formatInteger(rivalry.meetings)}</Stat>
          <Stat label="Draws">{formatInteger(rivalry.draws)}</Stat>
          {[a, b].map(({ bot_id, name, longest_streak = 0 }) => (
            <Stat key={bot_id} label={`Longest streak of ${name}`}>
              {formatInteger(longest_streak)}
            </Stat>
          ))}
        </Stats>
      )}
      {closest_match && (
        <section aria-label="Closest match">
          <h2>{rank ? "Closest match" : "Closest of their latest matches"}</h2>
          <MatchRows matches={[closest_match]} />
        </section>
      )}
      <section aria-label="Recent matches">
        <header class="section-head">
          <h2>Recent matches</h2>
          <a href={gameLink("/matches", gameNamed(closest_match?.game), { bot: a.bot_id, vs: b.bot_id })}>
            All their matches
          </a>
        </header>
        {recent_matches.length > 0 ? (
          <MatchRows matches={recent_matches} />
        ) : (
          <Notice title="They have not met recently" />
        )}
      </section>
      <p class="footnote">A win is a better place than the other’s, in a rated match of any format.</p>
    </>
  );
}

export default function RivalryPage({ param }: PageProps): VNode {
  const ids = param.split("/");
  const isPair = ids.length === 2 && ids[0] !== ids[1];
  const loaded = useLoad(
    param,
    (signal) => (isPair ? find(ids, signal) : Promise.reject(new Problem("Not a pair", "", true))),
    () => EACH_MINUTE,
  );
  const pair = loaded.value?.rivalry;
  useTitle(pair ? `${pair.a.name} vs ${pair.b.name}` : "Rivalry");
  if (loaded.problem?.missing) {
    return (
      <Notice title="No such rivalry" main>
        <p>Check the link: it needs the ids of two different bots.</p>
      </Notice>
    );
  }
  return (
    <Await loaded={loaded} main>
      {({ rivalry, rank }) => (
        <div class="rivalry">
          <header class="page-head">
            <h1>
              <BotLink bot={rivalry.a} /> <span class="dim">vs</span> <BotLink bot={rivalry.b} />
            </h1>
            <p>
              {rank ? `Rivalry no. ${rank} in the arena` : "Head to head. This pair is not among the top rivalries."}
            </p>
          </header>
          {rivalry.meetings > 0 ? (
            <Meetings rivalry={rivalry} rank={rank} />
          ) : (
            <Notice title="They have not met in a rated match" />
          )}
        </div>
      )}
    </Await>
  );
}
