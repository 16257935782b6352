import type { Content } from "../../../js/wasm/tropiscope.js";
import type { Findings, OpenedFile, OpenWork } from "../../messages/tasks";
import type { Source } from "../../messages/workspace";
import { linkTo, readBytes } from "../workspace/bytes";

/** Scores beyond this are read from disk as they are needed, and not kept with the work. */
const MOST_KEPT = 256 * 2 ** 20;

/** A file that is not used is not read, and nor are scores until it is known what they come with. */
async function sourceOf(
  { name, blob }: OpenedFile,
  found: Findings,
  place: number,
): Promise<Source> {
  const { text, head, role = "nothing" } = found.files[place] ?? {};
  const atHand = text ?? found.recoded[place];
  if (atHand !== undefined) return { name, content: atHand };
  if (role === "nothing" || role === "scores" || blob.slice(0, head).size > MOST_KEPT)
    return { name, content: "" };
  return { name, content: await readBytes(blob.slice(0, head)) };
}

/** The sources that a plan refers to: those of the files, and then those of the open work. */
export class Sources {
  readonly made: Source[] = [];

  private constructor(
    private readonly files: OpenedFile[],
    readonly added: Source[],
    private readonly open: Source[],
  ) {}

  static async read(files: OpenedFile[], found: Findings, open: OpenWork): Promise<Sources> {
    const added = await Promise.all(files.map((file, place) => sourceOf(file, found, place)));
    return new Sources(
      files,
      added,
      open.sources.map(([source]) => source),
    );
  }

  at(place: number | null): Source | null {
    return place === null
      ? null
      : (this.added[place] ?? this.open[place - this.added.length] ?? null);
  }

  of(content: Content): Source {
    if ("file" in content) return this.at(content.file) as Source;
    return this.#note({ name: content.made.name, content: content.made.text });
  }

  isOpen(content: Content): boolean {
    return "file" in content && content.file >= this.added.length;
  }

  /** The new files of scores in these places, as one source. */
  async scores(places: number[]): Promise<Source> {
    const read = places.map((place) => this.added[place] as Source);
    const [first] = read as [Source];
    if (places.length === 1 && first.content.length > 0) return first;
    const blobs = read.map(({ content }, index) =>
      content.length > 0
        ? new Blob([content as BlobPart])
        : (this.files[places[index] as number] as OpenedFile).blob,
    );
    const whole = new Blob(blobs);
    const parts = read.map(({ name }, index): [string, number] => [name, blobs[index]?.size ?? 0]);
    const name = places.length === 1 ? first.name : `${first.name} and ${places.length - 1} more`;
    if (whole.size > MOST_KEPT) return this.#note({ name, content: linkTo(whole), parts });
    return this.#note({
      name,
      content: await readBytes(whole),
      ...(places.length > 1 && { parts }),
    });
  }

  #note(source: Source): Source {
    this.made.push(source);
    return source;
  }
}
