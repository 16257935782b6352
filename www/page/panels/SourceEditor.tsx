// The editor for a `Source`, which is a named text or file such as the user's machine or its input.
// Text gets a code editor with errors marked in place. A binary or very large file gets a summary.
import type { Problem } from "../../messages/engine";
import type { Source } from "../../messages/workspace";
import type { EditorProps, Mark } from "../widgets/Editor";
import { ErrorMessage } from "../widgets/ErrorMessage";
import { formatCount } from "../widgets/format";
import { lazyComponent } from "../widgets/lazy";
import { hasPlaceholderContent, sizeOf } from "../workspace/bytes";

/** The number of characters that are shown as plain text while the editor's code loads. */
const PREVIEW_LENGTH = 2000;

/** The text editor, whose code is fetched when it is first shown. */
export const Editor = lazyComponent<EditorProps>(
  async () => (await import("../widgets/Editor")).Editor,
  ({ text }) => <pre class="editor">{text.slice(0, PREVIEW_LENGTH)}</pre>,
);

interface Props extends Pick<EditorProps, "label" | "hint" | "wrap" | "onPoint"> {
  source: Source;
  /** The numbers of the lines to highlight, from 1. */
  highlightedLines?: number[];
  /** The engine's errors about this source. */
  problems: Problem[];
  warnings: string[];
  onChange(source: Source): void;
}

/**
 * Returns a mark for each error and warning that names a line of this text. A symbol table's errors
 * name lines of another text.
 */
function marksOf(problems: Problem[], warnings: string[]): Mark[] {
  const errorMarks = problems.flatMap(({ line, message, stage }): Mark[] =>
    line && stage !== "symbol table" ? [{ line, message, severity: "error" }] : [],
  );
  const warningMarks = warnings.flatMap((message): Mark[] => {
    const line = /^Line (\d+)/.exec(message)?.[1];
    return line ? [{ line: Number(line), message, severity: "warning" }] : [];
  });
  return [...errorMarks, ...warningMarks];
}

/**
 * Shows a source, with its errors and warnings both in place and below it. The warnings of an
 * opened file are not repeated below, because the sidebar's Result section lists them.
 */
export function SourceEditor(props: Props) {
  const { label, hint, wrap, source, problems, warnings, onChange, onPoint } = props;
  const { name, content } = source;
  // Typed text has the empty name.
  const isFromFile = Boolean(name);
  return (
    <>
      {typeof content === "string" ? (
        <Editor
          {...{ label, hint, wrap, onPoint }}
          highlightedLines={props.highlightedLines}
          text={content}
          marks={marksOf(problems, warnings)}
          onChange={(content) => onChange({ name, content })}
        />
      ) : (
        <p class="file-card">
          <strong>{name}</strong> ({formatCount(Math.ceil(sizeOf(source) / 1024))} KB){" "}
          {hasPlaceholderContent(source)
            ? "is read from disk, and not kept with this work."
            : "is binary or too long to edit here."}{" "}
          <button type="button" class="link" onClick={() => onChange({ name: "", content: "" })}>
            Type instead
          </button>
        </p>
      )}
      {problems.map(({ stage, message }) => (
        <ErrorMessage key={message}>
          {stage === "symbol table" && "In a symbol table: "}
          {message}
        </ErrorMessage>
      ))}
      {(isFromFile ? [] : warnings).map((warning) => (
        <p key={warning} class="message warning">
          {warning}
        </p>
      ))}
    </>
  );
}
