import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../channel";
import { compile } from "../code/compiler";
import type { Mistake } from "../code/compiler.worker";
import { type Language, starter } from "../code/languages";
import { keep, recall } from "./saved";

const PAUSE_MS = 600;

export interface Code {
  /** Undefined until the starter has loaded. */
  text?: string;
  /** The errors found in the current text. */
  mistakes: Mistake[];
  /** The browser refused to store it. */
  unsaved: boolean;
  edit(language: Language, text: string): void;
  report(text: string, mistakes: Mistake[]): void;
}

/** The strategy in a language. It is stored after each keystroke, and checked when the typing pauses. */
export function useCode(language: Language | undefined): Code {
  const [texts, setTexts] = useState(() => ({ assemblyscript: recall("assemblyscript"), python: recall("python") }));
  const [found, setFound] = useState<{ text?: string; mistakes: Mistake[] }>({ mistakes: [] });
  const [unsaved, setUnsaved] = useState(false);
  const text = language && texts[language];
  useEffect(() => {
    let current = true;
    const report = (mistakes: Mistake[]): void => {
      if (current) setFound({ text, mistakes });
    };
    const fail = (error: unknown): void => report([{ message: messageOf(error) }]);
    let timer: ReturnType<typeof setTimeout> | undefined;
    if (language && text === undefined) {
      starter(language).then((first) => setTexts((all) => ({ ...all, [language]: all[language] ?? first })), fail);
    } else if (language === "assemblyscript" && text !== undefined) {
      timer = setTimeout(() => compile(text).then(({ mistakes }) => report(mistakes), fail), PAUSE_MS);
    }
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [language, text]);
  return {
    text,
    mistakes: language && found.text === text ? found.mistakes : [],
    unsaved,
    edit(edited, next) {
      const stored = keep(edited, next);
      setUnsaved(!stored);
      setTexts((all) => ({ ...all, [edited]: next }));
    },
    report: (checked, mistakes) => setFound({ text: checked, mistakes }),
  };
}
