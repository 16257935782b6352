// Turns opened files into sources, which are the named texts or bytes that a workspace holds. The
// engine's plan for the files refers to each by an index: the new files come first, and then the
// sources of the work that was already open.

import type { ChainMachine, Content } from "../../../js/wasm/tropiscope.js";
import type { CurrentSources, FilePlanResult, OpenedFile } from "../../messages/tasks";
import type { MachineSpec, Source } from "../../messages/workspace";
import { placeholderBytesFor, readBytes } from "../workspace/bytes";

/**
 * The most bytes that are loaded from a file and saved with the work. Larger scores and
 * language models are read from disk on demand.
 */
const MAX_LOADED_BYTES = 256 * 2 ** 20;

/**
 * Returns the source for one file. Text is always kept. A binary file's content is left empty if
 * the file is unused or too large, or holds scores, which `Sources.scores` reads once it is known
 * which files belong together.
 */
async function sourceOf(
  { name, blob }: OpenedFile,
  filePlan: FilePlanResult,
  index: number,
): Promise<Source> {
  // If `head` is set, only that many bytes at the start of the file are needed.
  const { text, head, role = "nothing" } = filePlan.files[index] ?? {};
  const textContent = text ?? filePlan.recoded[index];
  if (textContent !== undefined) return { name, content: textContent };
  if (role === "languageModel" && blob.size > MAX_LOADED_BYTES)
    return { name, content: placeholderBytesFor(blob), parts: [[name, blob.size]] };
  if (
    role === "nothing" ||
    role === "scores" ||
    blob.slice(0, head ?? undefined).size > MAX_LOADED_BYTES
  )
    return { name, content: "" };
  return { name, content: await readBytes(blob.slice(0, head ?? undefined)) };
}

/** The sources that the engine's plan refers to, by index. */
export class Sources {
  /** The sources that are not single files: texts that the engine generated, and joined scores. */
  readonly generated: Source[] = [];

  private constructor(
    private readonly files: OpenedFile[],
    /** The source of each new file. */
    readonly added: Source[],
    /** The sources of the work that was already open. */
    private readonly open: Source[],
  ) {}

  /** Reads the files that the plan uses. */
  static async read(
    files: OpenedFile[],
    filePlan: FilePlanResult,
    open: CurrentSources,
  ): Promise<Sources> {
    const added = await Promise.all(files.map((file, index) => sourceOf(file, filePlan, index)));
    return new Sources(
      files,
      added,
      open.sources.map(([source]) => source),
    );
  }

  /** Returns the source of a file that the plan refers to, or of a text that it generated. */
  of(content: Content): Source {
    if ("generated" in content)
      return this.#register({ name: content.generated.name, content: content.generated.text });
    return this.added[content.file] ?? (this.open[content.file - this.added.length] as Source);
  }

  /** Returns one of the plan's machines as the workspace holds it. */
  machine(planned: ChainMachine): MachineSpec & { name?: string } {
    const optional = (content: Content | null) => content && this.of(content);
    return {
      ...planned.options,
      language: planned.options.language ?? null,
      ...(planned.name && { name: planned.name }),
      source: this.of(planned.source),
      inputSymbols: optional(planned.inputSymbols),
      outputSymbols: optional(planned.outputSymbols),
      transitionModel: optional(planned.transitionModel),
      phones: optional(planned.phones),
    };
  }

  /** Returns whether the content belongs to the work that was already open. */
  isOpen(content: Content): boolean {
    return "file" in content && content.file >= this.added.length;
  }

  /**
   * Returns the new score files with these indices, concatenated into one source. The source's
   * `parts` give each file's name and size.
   */
  async scores(fileIndices: number[]): Promise<Source> {
    const scoreSources = fileIndices.map((index) => this.added[index] as Source);
    const [first] = scoreSources as [Source];
    if (fileIndices.length === 1 && first.content.length > 0) return first;
    const blobs = scoreSources.map(({ content }, index) =>
      content.length > 0
        ? new Blob([content as BlobPart])
        : (this.files[fileIndices[index] as number] as OpenedFile).blob,
    );
    const joined = new Blob(blobs);
    const parts = scoreSources.map(({ name }, index): [string, number] => [
      name,
      blobs[index]?.size ?? 0,
    ]);
    const name =
      fileIndices.length === 1 ? first.name : `${first.name} and ${fileIndices.length - 1} more`;
    // Scores that are too large stay on disk, and the source holds a placeholder for their blob.
    if (joined.size > MAX_LOADED_BYTES)
      return this.#register({ name, content: placeholderBytesFor(joined), parts });
    return this.#register({
      name,
      content: await readBytes(joined),
      ...(fileIndices.length > 1 && { parts }),
    });
  }

  /** Records a generated source, and returns it. */
  #register(source: Source): Source {
    this.generated.push(source);
    return source;
  }
}
