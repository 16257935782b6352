// One piece of work as a tab has it open. It is stored from its first edit on.

import { signal } from "@preact/signals";
import type { Source, Workspace } from "../../messages/workspace";
import { randomId } from "../workspace/bytes";
import { difference } from "../workspace/signals";
import type { Work } from "../workspace/store";
import { type Contents, type Draft, type Entry, pieceName, saveDraft } from "./database";
import { leaveDraft, withdrawDraft } from "./journal";
import { keyOf, largeSourcesIn, splitOff } from "./large-sources";
import { TAB } from "./presence";
import { previewOf, titleOf } from "./titles";

/** localStorage holds about 5 million characters, so more is not worth trying. */
const LARGEST_LEFT = 3e6;

const SLIDING = ["theta", "kappa", "frame"];

export class Piece implements Work {
  /** Its entry in My work, as last seen. */
  readonly entry = signal<Entry | undefined>(undefined);
  /** False for an example, a link or a lesson's page that has only been looked at. */
  readonly isKept = signal(false);
  id = randomId();
  spareId = randomId();
  writer = randomId();
  #revision = 0;
  #editedAt = 0;
  #changes = 0;
  #changesSaved = 0;

  constructor(
    public workspace: Workspace,
    private readonly onChange: (piece: Piece, isSlide: boolean) => void,
    /** For the entry that is yet to be made. */
    private readonly firstName?: string,
  ) {}

  /** Makes it the stored piece that it was read from. */
  continueFrom(entry: Entry): void {
    this.id = entry.id;
    this.entry.value = entry;
    this.isKept.value = true;
    this.#revision = entry.revision;
    this.#editedAt = entry.savedAt;
  }

  /** Undo can bring deleted work back on the page, where it is like an example until it is edited. */
  forgetDeleted(): void {
    this.id = randomId();
    this.entry.value = undefined;
    this.isKept.value = false;
    this.#changesSaved = this.#changes;
    withdrawDraft(this.writer);
  }

  beforeEdit(): Work {
    return this.isKept.peek() ? this : new Piece(this.workspace, this.onChange, this.firstName);
  }

  changed(workspace: Workspace, { isEdit }: { isEdit: boolean }): void {
    const fields = Object.keys(difference(this.workspace, workspace));
    // The first edit makes the piece, which should not wait.
    const isSlide = this.isKept.peek() && fields.every((field) => SLIDING.includes(field));
    this.workspace = workspace;
    if (isEdit) {
      this.#revision++;
      this.#editedAt = Date.now();
      this.isKept.value = true;
    }
    if (this.isKept.peek()) this.#changes++;
    this.onChange(this, isSlide);
  }

  get isSaved(): boolean {
    return this.#changesSaved === this.#changes;
  }

  get hasUnsavedEdits(): boolean {
    return this.isKept.peek() && this.#revision !== this.entry.peek()?.revision;
  }

  nameFor(workspace: Workspace): string {
    return pieceName({ name: this.firstName, ...this.entry.value, title: titleOf(workspace) });
  }

  #draft(apart: Source[]): { draft: Draft; contents: Contents } {
    const { document, contents } = splitOff(this.workspace, apart);
    const entry = this.entry.peek();
    const draft = {
      id: this.id,
      spareId: this.spareId,
      writer: this.writer,
      tab: TAB,
      base: entry?.revision ?? null,
      revision: this.#revision,
      savedAt: this.#editedAt,
      name: entry ? entry.name : this.firstName,
      title: titleOf(this.workspace),
      preview: previewOf(this.workspace),
      sources: [...contents.keys()],
      document,
    };
    return { draft, contents };
  }

  /** Says whether it has become a new entry, because another tab has or has changed the old one. */
  async save(): Promise<boolean> {
    const changes = this.#changes;
    const { draft, contents } = this.#draft(largeSourcesIn(this.workspace));
    const entry = await saveDraft(draft, contents);
    this.#changesSaved = changes;
    if (this.isSaved) withdrawDraft(this.writer);
    if (!entry) return false;
    const hasMoved = entry.id !== this.id;
    if (hasMoved) [this.id, this.spareId] = [entry.id, randomId()];
    this.entry.value = entry;
    return hasMoved;
  }

  /** For when the page may be about to go. Says whether that worked. */
  leaveDraft(): boolean {
    const large = largeSourcesIn(this.workspace);
    const stored = large.filter((source) =>
      this.entry.peek()?.sources.includes(keyOf(source) ?? ""),
    );
    // Text goes whole if it can: typing, here or in another tab, soon replaces what is stored.
    const files = stored.filter(({ content }) => typeof content !== "string");
    return [files, stored].some((apart) => {
      const whole = large.filter((source) => !apart.includes(source));
      const size = whole.reduce((sum, { content }) => sum + content.length, 0);
      return size <= LARGEST_LEFT && leaveDraft(this.#draft(apart).draft);
    });
  }
}
