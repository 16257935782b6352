// A document (one workspace in “My work”) as one tab has it open. This class counts the edits, and
// turns the workspace into drafts, which are versions that wait to be saved. Large sources (files
// or long texts) are stored apart from a draft, which refers to them by key. An example or a link
// is also opened as a document, but is stored only from its first edit on.

import { signal } from "@preact/signals";
import type { Source, Workspace } from "../../messages/workspace";
import { randomId } from "../workspace/random-id";
import { changedFields } from "../workspace/signals";
import type { TrackedDocument } from "../workspace/store";
import {
  type DocumentEntry,
  type Draft,
  documentName,
  type SourceContents,
  saveDraft,
} from "./database";
import { keyOf, largeSourcesIn, separateSources } from "./large-sources";
import { removePendingDraft, writePendingDraft } from "./pending-drafts";
import { TAB_ID } from "./tab-locks";
import { previewOf, titleOf } from "./titles";

/** The most characters of large sources in a draft. localStorage holds about 5 million in all. */
const MAX_INLINE_LENGTH = 3e6;

/**
 * The fields that change many times a second during playback, or a drag of the beam θ or of
 * max-active κ.
 */
const CONTINUOUS_FIELDS = ["theta", "kappa", "frame"];

export class OpenDocument implements TrackedDocument {
  /** The document's entry in the database, as this tab last read or wrote it. */
  readonly entry = signal<DocumentEntry | undefined>(undefined);
  /** False for an example, a link or a lesson's page that the user has not edited. */
  readonly isInMyWork = signal(false);
  id = randomId();
  /** The id to move to if saving under `id` would overwrite another tab's work. */
  spareId = randomId();
  /** Identifies this object's saves, so that it can tell them from those of other tabs. */
  writer = randomId();
  /** The number of edits, including those made before the document was opened. */
  #revision = 0;
  #editedAt = 0;
  /** The number of changes to be saved, which counts navigation as well as edits. */
  #changes = 0;
  /** The value of `#changes` that the last successful save covered. */
  #changesSaved = 0;

  constructor(
    public workspace: Workspace,
    private readonly onChange: (doc: OpenDocument, isContinuous: boolean) => void,
    /** The name to give the document when it is first stored. */
    private readonly initialName?: string,
  ) {}

  /** Makes this object continue the stored document that its workspace was read from. */
  continueFrom(entry: DocumentEntry): void {
    this.id = entry.id;
    this.entry.value = entry;
    this.isInMyWork.value = true;
    this.#revision = entry.revision;
    this.#editedAt = entry.savedAt;
  }

  /**
   * Detaches this object from its stored document, which has been deleted. Undo can bring it back
   * on the page, where it stays unsaved until it is edited, like an example.
   */
  forgetDeleted(): void {
    this.id = randomId();
    this.entry.value = undefined;
    this.isInMyWork.value = false;
    this.#changesSaved = this.#changes;
    removePendingDraft(this.writer);
  }

  beforeEdit(): TrackedDocument {
    return this.isInMyWork.peek()
      ? this
      : new OpenDocument(this.workspace, this.onChange, this.initialName);
  }

  changed(workspace: Workspace, { isEdit }: { isEdit: boolean }): void {
    const fields = Object.keys(changedFields(this.workspace, workspace));
    // The first edit creates the stored document, so its save is never postponed.
    const isContinuous =
      this.isInMyWork.peek() && fields.every((field) => CONTINUOUS_FIELDS.includes(field));
    this.workspace = workspace;
    if (isEdit) {
      this.#revision++;
      this.#editedAt = Date.now();
      this.isInMyWork.value = true;
    }
    if (this.isInMyWork.peek()) this.#changes++;
    this.onChange(this, isContinuous);
  }

  /** Whether every change has been saved, including navigation. */
  get isSaved(): boolean {
    return this.#changesSaved === this.#changes;
  }

  /** Whether any edit is unsaved. Navigation does not count. */
  get hasUnsavedEdits(): boolean {
    return this.isInMyWork.peek() && this.#revision !== this.entry.peek()?.revision;
  }

  /** Returns the name that the document would have in the list with this workspace. */
  nameFor(workspace: Workspace): string {
    return documentName({ name: this.initialName, ...this.entry.value, title: titleOf(workspace) });
  }

  /** Returns a draft in which these sources are replaced by keys, and the sources' contents. */
  #draft(separatedSources: Source[]): { draft: Draft; contents: SourceContents } {
    const { document, contents } = separateSources(this.workspace, separatedSources);
    const entry = this.entry.peek();
    const draft = {
      id: this.id,
      spareId: this.spareId,
      writer: this.writer,
      tab: TAB_ID,
      base: entry?.revision ?? null,
      revision: this.#revision,
      savedAt: this.#editedAt,
      name: entry ? entry.name : this.initialName,
      title: titleOf(this.workspace),
      preview: previewOf(this.workspace),
      sources: [...contents.keys()],
      document,
    };
    return { draft, contents };
  }

  /**
   * Saves the document. Returns true if it was saved as a copy under a new id, because another tab
   * has the original open or has changed it.
   */
  async save(): Promise<boolean> {
    const changes = this.#changes;
    const { draft, contents } = this.#draft(largeSourcesIn(this.workspace));
    const entry = await saveDraft(draft, contents);
    this.#changesSaved = changes;
    if (this.isSaved) removePendingDraft(this.writer);
    if (!entry) return false;
    const hasMoved = entry.id !== this.id;
    if (hasMoved) {
      this.id = entry.id;
      this.spareId = randomId();
    }
    this.entry.value = entry;
    return hasMoved;
  }

  /** Writes a draft to localStorage, as the page may be closing. Returns whether that worked. */
  writePendingDraft(): boolean {
    const largeSources = largeSourcesIn(this.workspace);
    const storedSources = largeSources.filter((source) =>
      this.entry.peek()?.sources.includes(keyOf(source) ?? ""),
    );
    const storedFiles = storedSources.filter(({ content }) => typeof content !== "string");
    const tryWriting = (separatedSources: Source[]) => {
      const inlineSources = largeSources.filter((source) => !separatedSources.includes(source));
      const size = inlineSources.reduce((sum, { content }) => sum + content.length, 0);
      return size <= MAX_INLINE_LENGTH && writePendingDraft(this.#draft(separatedSources).draft);
    };
    // The draft includes long texts if they fit, instead of referring to their stored copies,
    // because typing in this tab or another soon replaces those copies.
    return tryWriting(storedFiles) || tryWriting(storedSources);
  }
}
