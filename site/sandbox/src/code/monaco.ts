/** Sets up the Monaco editor, with only TypeScript and Python. */
import { editor, KeyCode, KeyMod, MarkerSeverity, Uri } from "monaco-editor/editor";
import "monaco-editor/features/register.all";
import "monaco-editor/languages/definitions/python/register";
import "monaco-editor/languages/definitions/typescript/register";
import EditorWorker from "monaco-editor/editor/editor.worker?worker";
import { ScriptTarget, typescriptDefaults } from "monaco-editor/languages/features/typescript/register";
import TypeScriptWorker from "monaco-editor/languages/features/typescript/ts.worker?worker";
import { ASSEMBLY } from "./assembly";
import type { Mistake } from "./compiler.worker";
import { type Language, STRATEGY_FILE } from "./languages";
import "./python-help";

const BUILT_INS = `
${["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "f32", "f64", "usize"]
  .map((type) => `declare type ${type} = number; declare function ${type}(value: number): ${type};`)
  .join("\n")}
declare type bool = boolean;
declare function min(a: number, b: number): number;
declare function max(a: number, b: number): number;
declare function abs(value: number): number;
declare function assert<T>(condition: T, message?: string): T;
/** What you print is shown under the editor, by turn. */
declare const console: { log(text: string): void; warn(text: string): void; error(text: string): void };`;

self.MonacoEnvironment = {
  getWorker: (_, label) => (label === "typescript" ? new TypeScriptWorker() : new EditorWorker()),
};

// TypeScript provides completion and hints. Errors come only from the AssemblyScript compiler.
typescriptDefaults.setDiagnosticsOptions({
  noSemanticValidation: true,
  noSyntaxValidation: true,
  noSuggestionDiagnostics: true,
});
typescriptDefaults.setCompilerOptions({
  ...typescriptDefaults.getCompilerOptions(),
  target: ScriptTarget.ES2020,
  lib: ["es2020"],
  moduleResolution: 2,
  strictNullChecks: true,
});
typescriptDefaults.setExtraLibs([
  { filePath: "file:///built-ins.d.ts", content: BUILT_INS },
  ...Object.entries(ASSEMBLY)
    .filter(([path]) => path.startsWith("kit/"))
    .map(([path, content]) => ({ filePath: `file:///${path}`, content })),
]);

editor.defineTheme("arena", {
  base: "vs-dark",
  inherit: true,
  rules: [{ token: "comment", foreground: "8b95a9" }],
  colors: {
    "editor.background": "#0e121a",
    "editorLineNumber.foreground": "#7a8498",
    "editor.lineHighlightBorder": "#1d2330",
  },
});

export interface Listeners {
  onChange(language: Language, text: string): void;
  onRun(): void;
}

/** One editor, which keeps each language's text and its undo history. */
export class CodeEditor {
  private readonly view: editor.IStandaloneCodeEditor;
  private readonly models = new Map<Language, editor.ITextModel>();

  constructor(
    element: HTMLElement,
    private readonly listeners: Listeners,
  ) {
    const narrow = element.clientWidth < 500;
    this.view = editor.create(element, {
      model: null,
      theme: "arena",
      ariaLabel: "Your strategy",
      automaticLayout: true,
      editContext: false,
      fixedOverflowWidgets: true,
      fontFamily: '"Geist Mono", ui-monospace, monospace',
      fontSize: 13,
      folding: !narrow,
      lineNumbersMinChars: 3,
      minimap: { enabled: false },
      padding: { top: 12, bottom: 12 },
      scrollBeyondLastLine: false,
      scrollbar: { alwaysConsumeMouseWheel: false },
      stickyScroll: { enabled: false },
      wordWrap: "on",
      wrappingIndent: "indent",
    });
    this.view.addCommand(KeyMod.CtrlCmd | KeyCode.Enter, () => listeners.onRun());
    void document.fonts.load('13px "Geist Mono"').then(() => editor.remeasureFonts());
  }

  /** Shows a language's text. If it differs from the editor's, it replaces it in a way that can be undone. */
  show(language: Language, text: string): void {
    let model = this.models.get(language);
    if (!model) {
      const created = editor.createModel(text, undefined, Uri.file(STRATEGY_FILE[language]));
      created.onDidChangeContent(() => this.listeners.onChange(language, created.getValue()));
      this.models.set(language, created);
      model = created;
    } else if (model.getValue() !== text) {
      model.pushStackElement();
      model.pushEditOperations([], [{ range: model.getFullModelRange(), text }], () => null);
    }
    this.view.setModel(model);
  }

  mark(mistakes: Mistake[]): void {
    const model = this.view.getModel();
    if (!model) return;
    const markers = mistakes.flatMap(({ message, start, end, line }) => {
      if (!line || line > model.getLineCount()) return [];
      const whole = start === undefined || end === undefined;
      const from = whole
        ? { lineNumber: line, column: model.getLineFirstNonWhitespaceColumn(line) }
        : model.getPositionAt(start);
      const to = whole ? { lineNumber: line, column: model.getLineMaxColumn(line) } : model.getPositionAt(end);
      return {
        message,
        severity: MarkerSeverity.Error,
        startLineNumber: from.lineNumber,
        startColumn: from.column,
        endLineNumber: to.lineNumber,
        endColumn: to.column,
      };
    });
    editor.setModelMarkers(model, "sandbox", markers);
  }

  goTo(line: number): void {
    this.view.revealLineInCenter(line);
    this.view.setPosition({ lineNumber: line, column: 1 });
    this.view.focus();
  }
}
