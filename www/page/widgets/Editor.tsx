import { standardKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, type Text } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";

export interface Mark {
  line: number;
  message: string;
  severity: "error" | "warning";
}

export interface EditorProps {
  label: string;
  text: string;
  hint?: string;
  marks: Mark[];
  /** Lines to light. */
  lit?: number[];
  wrap?: boolean;
  onChange(text: string): void;
  onPoint?(line: number | undefined): void;
}

const fromOutside = Annotation.define<true>();
const litLines = new Compartment();
const litLine = Decoration.line({ class: "lit" });

const look = EditorView.theme({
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
  return marks.map(({ line, message, severity }) => {
    const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
    return { from, to, message, severity };
  });
}

/** The smallest change from one text to another, so that the cursor and the scroll stay put. */
function changeBetween(old: string, text: string) {
  let [from, oldEnd, end] = [0, old.length, text.length];
  while (from < oldEnd && from < end && old[from] === text[from]) from++;
  while (oldEnd > from && end > from && old[oldEnd - 1] === text[end - 1])
    [oldEnd, end] = [oldEnd - 1, end - 1];
  return { from, to: oldEnd, insert: text.slice(from, end) };
}

/** It has no history of its own: undo is the page's, and covers the text with all else. */
export function Editor(props: EditorProps) {
  const { label, text, marks, lit = [] } = props;
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror styles itself without a <style>, which the CSP forbids.
    const root = host.current?.attachShadow({ mode: "open" });
    const point = (view: EditorView, at: number | null) =>
      latest.current.onPoint?.(at === null ? undefined : view.state.doc.lineAt(at).number);
    const view = new EditorView({
      doc: text,
      root,
      parent: root,
      extensions: [
        props.wrap ? EditorView.lineWrapping : lineNumbers(),
        placeholder(props.hint ?? ""),
        keymap.of(standardKeymap),
        look,
        litLines.of([]),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.domEventObservers({
          mousemove: (event, view) => point(view, view.posAtCoords(event)),
          mouseleave: (_, view) => point(view, null),
          blur: (_, view) => point(view, null),
        }),
        EditorView.updateListener.of(({ view, state, docChanged, selectionSet, transactions }) => {
          if (transactions.some((transaction) => transaction.annotation(fromOutside))) return;
          if (docChanged) latest.current.onChange(state.doc.toString());
          else if (selectionSet) point(view, state.selection.main.head);
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const old = editor.current?.state.doc.toString() ?? text;
    if (old === text) return;
    editor.current?.dispatch({
      changes: changeBetween(old, text),
      annotations: fromOutside.of(true),
    });
  }, [text]);

  useLayoutEffect(() => {
    const view = editor.current;
    view?.dispatch(setDiagnostics(view.state, diagnostics(view.state.doc, marks)));
  }, [JSON.stringify(marks), text]);

  useLayoutEffect(() => {
    const decorations = EditorView.decorations.compute(["doc"], ({ doc }) => {
      const present = lit.filter((line) => line >= 1 && line <= doc.lines);
      return Decoration.set(
        present.map((line) => litLine.range(doc.line(line).from)),
        true,
      );
    });
    editor.current?.dispatch({ effects: litLines.reconfigure(decorations) });
  }, [lit.join()]);

  return <div ref={host} class="editor" />;
}
