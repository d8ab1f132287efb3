import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { count } from "../data/format";
import { loadStored, saveStored } from "../data/stored";
import { checkAuthor, checkNote, MAX_NOTE } from "../data/validate";
import { Field, Form, useForm } from "../ui/form";
import { Icon } from "../ui/icons";
import { Ago } from "../ui/names";
import { Segments } from "../ui/segments";
import type { Playback } from "../viewer/playback";
import type { Notes, ShownNote } from "./use-notes";

const NOTE_TYPES = ["insight", "mistake", "idea", "highlight"];
const TYPE_OPTIONS = NOTE_TYPES.map((type) => [type, type[0].toUpperCase() + type.slice(1)] as const);

interface Props {
  playback: Playback;
  notes: Notes;
}

function Entry({ playback, notes, note, now }: Props & { note: ShownNote; now: boolean }): VNode {
  const [error, setError] = useState("");
  const upvote = (): void => {
    setError("");
    if (!note.voted) notes.upvote(note).catch((refusal: Error) => setError(refusal.message));
  };
  return (
    <li class={now ? "now" : undefined} data-type={note.type}>
      <header>
        <button type="button" class="where" onClick={() => playback.jumpTo(note)}>
          <b>{note.type}</b> Turn {note.turn}
        </button>
        <button
          type="button"
          class="vote"
          aria-pressed={note.voted}
          aria-label={`Upvote: ${count(note.upvotes, "vote")}`}
          onClick={upvote}
        >
          <Icon name="up" /> {note.upvotes}
        </button>
      </header>
      <p dir="auto">{note.body}</p>
      <small class="dim">
        <bdi>{note.author}</bdi> · <Ago at={note.created_at} />
      </small>
      {error && (
        <small class="bad" role="alert">
          {error}
        </small>
      )}
    </li>
  );
}

function Composer({ playback, notes, onClose }: Props & { onClose(): void }): VNode {
  const author = useMemo(() => String(loadStored("author") ?? ""), []);
  const form = useForm({ body: checkNote, author: checkAuthor }, { author });
  const [type, setType] = useState(NOTE_TYPES[0]);
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => root.current?.querySelector("textarea")?.focus(), []);
  const { turn } = playback;
  const post = async (): Promise<void> => {
    await notes.add({ ...form.values, turn, type });
    saveStored("author", form.values.author);
    onClose();
  };
  return (
    <div ref={root}>
      <Form form={form} action={post} button="Post the note" working="Posting…" tone="primary">
        <Segments label="Kind of note" options={TYPE_OPTIONS} value={type} onChange={setType} />
        <Field
          {...form.field("body")}
          label={`Your note on turn ${turn}`}
          kind="lines"
          hint={`${[...form.values.body].length} of ${MAX_NOTE} characters. Everyone can read it.`}
        />
        <Field {...form.field("author")} label="Your name (optional)" placeholder="anonymous" />
        <button type="button" class="button" onClick={onClose}>
          Cancel
        </button>
      </Form>
    </div>
  );
}

export function NotesPanel({ playback, notes, shown }: Props & { shown: boolean }): VNode {
  const [writing, setWriting] = useState(false);
  const list = useRef<HTMLOListElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  const latest = notes.all.findLast((note) => note.turn <= playback.turn)?.turn;
  useLayoutEffect(() => {
    const entry = list.current?.querySelector<HTMLElement>(".now");
    // Do not scroll the list while it is being read.
    if (entry && !list.current?.matches(":hover, :focus-within")) list.current?.scrollTo({ top: entry.offsetTop });
  }, [latest, shown, writing]);
  const entries = useMemo(
    () =>
      notes.all.map((note) => (
        <Entry key={note.feedback_id} playback={playback} notes={notes} note={note} now={note.turn === latest} />
      )),
    [notes.all, latest],
  );
  const write = (): void => {
    playback.step(0);
    setWriting(true);
  };
  const close = (): void => {
    setWriting(false);
    requestAnimationFrame(() => opener.current?.focus());
  };
  return (
    <>
      <div class="composer">
        {writing ? (
          <Composer playback={playback} notes={notes} onClose={close} />
        ) : (
          <button type="button" class="button" ref={opener} onClick={write}>
            <Icon name="plus" /> Add a note on this turn
          </button>
        )}
      </div>
      {notes.problem && (
        <p class="bad" role="status">
          The notes did not load. {notes.problem.message}
        </p>
      )}
      {entries.length > 0 && <ol ref={list}>{entries}</ol>}
      {entries.length === 0 && !notes.problem && (
        <p class="dim">No notes yet. Did you see a mistake, a good move, or something that a bot should try?</p>
      )}
    </>
  );
}
