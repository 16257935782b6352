import type { Content } from "../../../js/wasm/tropiscope.js";
import type { Findings, OpenedFile, OpenWork } from "../../messages/tasks";
import type { Source } from "../../messages/workspace";

/** The sources that a plan refers to: those of the files, and then those of the open work. */
export class Sources {
  readonly added: Source[];
  readonly #open: Source[];
  readonly made: Source[] = [];

  constructor(files: OpenedFile[], found: Findings, open: OpenWork) {
    this.added = files.map(({ name, bytes }, place) => ({
      name,
      content: found.files[place]?.text ?? found.recoded[place] ?? bytes,
    }));
    this.#open = open.sources.map(([source]) => source);
  }

  at(place: number | null): Source | null {
    return place === null ? null : ([...this.added, ...this.#open][place] ?? null);
  }

  of(content: Content): Source {
    if ("file" in content) return this.at(content.file) as Source;
    const source = { name: content.made.name, content: content.made.text };
    this.made.push(source);
    return source;
  }

  isOpen(content: Content): boolean {
    return "file" in content && content.file >= this.added.length;
  }
}
