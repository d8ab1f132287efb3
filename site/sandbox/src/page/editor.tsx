import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useLoad } from "../../../src/data/use-load";
import { Failed, Loading } from "../../../src/ui/states";
import type { Language } from "../code/languages";
import type { CodeEditor } from "../code/monaco";
import type { Code } from "./use-code";

interface Props {
  /** The editor is hidden if there is no language. */
  language?: Language;
  code: Code;
  onRun(): void;
}

export function Editor(props: Props): VNode {
  const { language, code } = props;
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [editor, setEditor] = useState<CodeEditor>();
  const { value: monaco, problem } = useLoad("monaco", () => import("../code/monaco"));

  useLayoutEffect(() => {
    if (!monaco || !element.current) return;
    // Keys typed in the editor must not trigger the viewer's keyboard shortcuts.
    element.current.addEventListener("keydown", (event) => event.stopPropagation());
    setEditor(
      new monaco.CodeEditor(element.current, {
        onChange: (edited, text) => latest.current.code.edit(edited, text),
        onRun: () => latest.current.onRun(),
      }),
    );
  }, [monaco]);
  useLayoutEffect(() => {
    if (language && code.text !== undefined) editor?.show(language, code.text);
  }, [editor, language, code.text]);
  useLayoutEffect(() => editor?.mark(code.mistakes), [editor, language, JSON.stringify(code.mistakes)]);

  return (
    <div class="editing" hidden={!language}>
      {problem && <Failed problem={problem} retry={() => location.reload()} />}
      {!editor && !problem && <Loading />}
      <div class="editor" ref={element} />
      <ul class="mistakes" aria-label="Errors" aria-live="polite">
        {code.unsaved && (
          <li>This browser will not store your code. Download it with “Take it to the ladder” before you leave.</li>
        )}
        {code.mistakes.map(({ line, message }, i) => (
          <li key={i}>
            {line && (
              <button type="button" onClick={() => editor?.goTo(line)}>
                Line {line}
              </button>
            )}{" "}
            {message}
          </li>
        ))}
      </ul>
    </div>
  );
}
