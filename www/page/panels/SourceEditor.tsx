import type { Problem } from "../../messages/engine";
import type { Source } from "../../messages/workspace";
import type { EditorProps, Mark } from "../widgets/Editor";
import { later } from "../widgets/later";
import { grouped } from "../widgets/words";
import { isLinked, sizeOf } from "../workspace/bytes";

const PREVIEW_LENGTH = 2000;

const Editor = later<EditorProps>(
  async () => (await import("../widgets/Editor")).Editor,
  ({ text }) => <pre class="editor">{text.slice(0, PREVIEW_LENGTH)}</pre>,
);

interface Props {
  label: string;
  source: Source;
  hint?: string;
  wrap?: boolean;
  lit?: number[];
  problems: Problem[];
  warnings: string[];
  onChange(source: Source): void;
  onPoint?(line: number | undefined): void;
}

function marksOf(problems: Problem[], warnings: string[]): Mark[] {
  const errors = problems.flatMap(({ line, message, stage }): Mark[] =>
    line && stage !== "symbol table" ? [{ line, message, severity: "error" }] : [],
  );
  const doubts = warnings.flatMap((message): Mark[] => {
    const line = /^Line (\d+)/.exec(message)?.[1];
    return line ? [{ line: Number(line), message, severity: "warning" }] : [];
  });
  return [...errors, ...doubts];
}

/** A source with its errors and warnings, in place and below. A file's warnings are listed by the result. */
export function SourceEditor({ source, problems, warnings, onChange, ...editor }: Props) {
  const { name, content } = source;
  return (
    <>
      {typeof content === "string" ? (
        <Editor
          {...editor}
          text={content}
          marks={marksOf(problems, warnings)}
          onChange={(content) => onChange({ name, content })}
        />
      ) : (
        <p class="file-card">
          <strong>{name}</strong> ({grouped(Math.ceil(sizeOf(source) / 1024))} KB){" "}
          {isLinked(source)
            ? "is read from disk, and not kept with this work."
            : "is binary or too long to edit here."}{" "}
          <button type="button" class="link" onClick={() => onChange({ name: "", content: "" })}>
            Type instead
          </button>
        </p>
      )}
      {problems.map(({ stage, message }) => (
        <p key={message} class="message error" role="alert">
          {stage === "symbol table" && "In a symbol table: "}
          {message}
        </p>
      ))}
      {(name ? [] : warnings).map((warning) => (
        <p key={warning} class="message warning">
          {warning}
        </p>
      ))}
    </>
  );
}
