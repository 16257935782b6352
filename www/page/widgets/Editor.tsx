// A text editor built on CodeMirror 6, with error marks and highlighted lines. The parent owns the
// text: the editor reports each change, and follows changes to its `text` prop.

import { standardKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, type Text } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "./clamp";
import { useLatest } from "./latest";

/** An error or a warning on a line. Lines are numbered from 1. */
export interface Mark {
  line: number;
  /** The start and the end of the marked text, if the mark covers something other than its line. */
  range?: [from: number, to: number];
  message: string;
  severity: "error" | "warning";
}

export interface EditorProps {
  /** The accessible name. */
  label: string;
  text: string;
  /** The placeholder that is shown while the text is empty. */
  hint?: string;
  marks: Mark[];
  /** The numbers of the lines to highlight. */
  highlightedLines?: number[];
  /** Whether to wrap long lines. A wrapping editor has no line numbers. */
  wrap?: boolean;
  onChange(text: string): void;
  /** Gets the line under the pointer or the text cursor, and `undefined` when the user leaves. */
  onPoint?(line: number | undefined): void;
}

/** Marks a change that came from the `text` prop, so that it is not reported back to the parent. */
const fromProps = Annotation.define<true>();
/** The part of the editor's configuration that is replaced when the highlighted lines change. */
const highlightCompartment = new Compartment();
const lineHighlight = Decoration.line({ class: "lit" });

const editorTheme = EditorView.theme({
  "&": { height: "100%", fontSize: "0.8125rem", color: "var(--ink)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.4" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--ground)", color: "var(--muted)", border: "none" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip": { background: "var(--paper)", border: "1px solid var(--edge)", maxWidth: "20rem" },
  ".cm-lintRange-error": { backgroundColor: "var(--error-wash)" },
  ".lit": { background: "var(--focus-wash)" },
});

function diagnostics(text: Text, marks: Mark[]): Diagnostic[] {
  return marks.map(({ line, range, message, severity }) => {
    const wholeLine = text.line(clamp(line, 1, text.lines));
    const [from, to] = range ?? [wholeLine.from, wholeLine.to];
    return { from, to, message, severity };
  });
}

/**
 * Returns the smallest single replacement that turns one text into the other, so that the cursor
 * and the scroll position are kept.
 */
function changeBetween(oldText: string, text: string) {
  let from = 0;
  let [oldEnd, end] = [oldText.length, text.length];
  while (from < oldEnd && from < end && oldText[from] === text[from]) from++;
  while (oldEnd > from && end > from && oldText[oldEnd - 1] === text[end - 1])
    [oldEnd, end] = [oldEnd - 1, end - 1];
  return { from, to: oldEnd, insert: text.slice(from, end) };
}

/** Shows the editor. It has no undo history of its own, because the page's undo covers the text. */
export function Editor(props: EditorProps) {
  const { label, text, marks, highlightedLines = [] } = props;
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | undefined>(undefined);
  const latest = useLatest(props);

  useLayoutEffect(() => {
    // In a shadow root CodeMirror styles itself without a <style>, which the page's Content
    // Security Policy forbids.
    const root = host.current?.attachShadow({ mode: "open" });
    const reportLine = (view: EditorView, position: number | null) =>
      latest.current.onPoint?.(
        position === null ? undefined : view.state.doc.lineAt(position).number,
      );
    const view = new EditorView({
      doc: text,
      root,
      parent: root,
      extensions: [
        props.wrap ? EditorView.lineWrapping : lineNumbers(),
        placeholder(props.hint ?? ""),
        keymap.of(standardKeymap),
        editorTheme,
        highlightCompartment.of([]),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.domEventObservers({
          mousemove: (event, view) => reportLine(view, view.posAtCoords(event)),
          mouseleave: (_, view) => reportLine(view, null),
          blur: (_, view) => reportLine(view, null),
        }),
        EditorView.updateListener.of(({ view, state, docChanged, selectionSet, transactions }) => {
          if (transactions.some((transaction) => transaction.annotation(fromProps))) return;
          if (docChanged) latest.current.onChange(state.doc.toString());
          else if (selectionSet) reportLine(view, state.selection.main.head);
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const oldText = editor.current?.state.doc.toString() ?? text;
    if (oldText === text) return;
    editor.current?.dispatch({
      changes: changeBetween(oldText, text),
      annotations: fromProps.of(true),
    });
  }, [text]);

  useLayoutEffect(() => {
    const view = editor.current;
    view?.dispatch(setDiagnostics(view.state, diagnostics(view.state.doc, marks)));
  }, [JSON.stringify(marks), text]);

  useLayoutEffect(() => {
    const decorations = EditorView.decorations.compute(["doc"], ({ doc }) => {
      const existingLines = highlightedLines.filter((line) => line >= 1 && line <= doc.lines);
      return Decoration.set(
        existingLines.map((line) => lineHighlight.range(doc.line(line).from)),
        true,
      );
    });
    editor.current?.dispatch({ effects: highlightCompartment.reconfigure(decorations) });
  }, [highlightedLines.join()]);

  return <div ref={host} class="editor" />;
}
