import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { defaultRange } from "../clip/plan";
import { useLoad } from "../data/use-load";
import type { Match } from "../generated/published";
import { NoteMarks } from "../notes/marks";
import { NotesPanel } from "../notes/panel";
import { useNotes } from "../notes/use-notes";
import { Segments } from "../ui/segments";
import { Await } from "../ui/states";
import { Chances } from "./chances";
import { Charts } from "./charts";
import { EventLog } from "./log";
import type { Playback, Range } from "./playback";
import { Player } from "./player";
import { RangeMarks } from "./range";
import { Scoreboard } from "./scoreboard";

interface Props {
  playback: Playback;
  /** Only a match that the arena has published can have notes, and a link to share. */
  match?: Match;
  /** Shown before the panels. */
  children?: ComponentChildren;
}

function Clipper({ playback, match, shown }: Props & { shown: boolean }): VNode {
  const loaded = useLoad("clip", () => import("../clip/panel"));
  return (
    <Await loaded={loaded}>
      {({ ClipPanel }) => <ClipPanel playback={playback} matchId={match?.match_id} shown={shown} />}
    </Await>
  );
}

/** The last clip's turns, unless the visitor has moved to a turn outside them. */
function resumed(last: Range | null, { show, turn }: Playback): Range {
  return last && turn >= last.from && turn <= last.to ? last : defaultRange(show, turn);
}

/** The player with all of its panels. */
export function Viewer({ playback, match, children }: Props): VNode {
  const [tab, setTab] = useState("match");
  // A panel that has been opened is only hidden, so that a draft or a clip is not lost.
  const [opened, setOpened] = useState<string[]>([]);
  const clipped = useRef<Range | null>(null);
  const notes = useNotes(match);
  const choose = (next: string): void => {
    if (next === tab) return;
    if (tab === "clip") {
      clipped.current = playback.range;
      playback.dropRange();
    }
    if (next === "clip") {
      playback.step(0);
      playback.choose(playback.range ?? resumed(clipped.current, playback));
    }
    setTab(next);
    setOpened([...new Set([...opened, next])]);
  };
  const tabs: [string, string][] = [
    ["match", "Match"],
    ["clip", "Clip"],
  ];
  if (match) tabs.splice(1, 0, ["notes", notes.all.length > 0 ? `Notes · ${notes.all.length}` : "Notes"]);
  const marks = (
    <>
      <RangeMarks playback={playback} handles={tab === "clip"} />
      <NoteMarks playback={playback} notes={notes.all} onOpen={() => choose("notes")} />
    </>
  );
  return (
    <Player playback={playback} underBoard={<Chances playback={playback} />} onScrubber={marks}>
      {children}
      <div class="panels">
        <Segments label="Panel" options={tabs} value={tab} onChange={choose} />
        {tab === "match" && (
          <>
            <Scoreboard playback={playback} />
            <Charts playback={playback} />
            <EventLog playback={playback} />
          </>
        )}
        {opened.includes("notes") && (
          <section class="notes" aria-label="Notes" hidden={tab !== "notes"}>
            <NotesPanel playback={playback} notes={notes} shown={tab === "notes"} />
          </section>
        )}
        {opened.includes("clip") && (
          <section class="clip" aria-label="Clip" hidden={tab !== "clip"}>
            <Clipper playback={playback} match={match} shown={tab === "clip"} />
          </section>
        )}
      </div>
    </Player>
  );
}
