// Stores the documents of “My work” in IndexedDB. A document is one saved workspace. It has an
// entry for the list, its JSON text, and its large sources (files or long texts), which are stored
// separately.
//
// Each change is one transaction, so another tab never sees half of it. The names of the stores and
// of the fields of `DocumentEntry` and `Draft` are stored, and must not change.
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { randomId } from "../workspace/random-id";
import { STORAGE_PREFIX } from "./storage-prefix";
import { isOpenInOtherTab } from "./tab-locks";

/** A document's metadata, which the list in “My work” is made from. */
export interface DocumentEntry {
  id: string;
  /** A title that is generated from the workspace at each save. */
  title: string;
  /** A one-line summary that is generated from the workspace at each save. */
  preview: string;
  /** The name that the user gave the document, which is displayed in place of the title. */
  name?: string;
  /** Whether the document was made by duplicating another, or to avoid overwriting it. */
  isCopy?: boolean;
  /** The time of the last edit, in milliseconds since 1970. */
  savedAt: number;
  /**
   * The random id of the `OpenDocument` (one tab's copy in memory) that saved the document last. It
   * is "" for a duplicate that no tab has saved yet.
   */
  writer: string;
  /** The number of edits that the document has had. */
  revision: number;
  /** The keys of the document's large sources, which its copies share. */
  sources: string[];
}

/** A version of a document that is waiting to be saved. Saving it twice does no harm. */
export interface Draft extends DocumentEntry {
  /** The workspace as JSON, with keys in place of the sources that are stored separately. */
  document: string;
  /** The stored revision that the edits started from, or null if the document was never stored. */
  base: number | null;
  /** The id to save the draft under if it may not replace the entry under `id`. */
  spareId: string;
  /** The id of the tab that made the draft. */
  tab: string;
}

/** The content of large sources, by key. */
export type SourceContents = Map<string, string | Blob>;

/** The start of the key of a source whose content is bytes instead of text. */
export const FILE_KEY_PREFIX = "file ";

interface Schema extends DBSchema {
  entries: { key: string; value: DocumentEntry; indexes: { sources: string } };
  documents: { key: string; value: string };
  sources: { key: string; value: string | Blob };
  /** The hashes of the work imported from version 1, so that deleted work is not imported again. */
  imported: { key: string; value: true };
}

const STORES = ["entries", "documents", "sources"] as const;
type WriteTransaction = IDBPTransaction<Schema, typeof STORES, "readwrite">;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

/** Returns the connection. It is opened on first use, and again after it has closed or failed. */
async function database(): Promise<IDBPDatabase<Schema>> {
  const forget = () => {
    connection = undefined;
  };
  connection ??= openDB<Schema>(STORAGE_PREFIX, 1, {
    upgrade(db) {
      const entries = db.createObjectStore("entries", { keyPath: "id" });
      entries.createIndex("sources", "sources", { multiEntry: true });
      for (const store of ["documents", "sources", "imported"] as const)
        db.createObjectStore(store);
    },
    // A later release, in another tab, cannot upgrade the database while this one holds it open.
    blocking(_current, _next, event) {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  connection.catch(forget);
  return connection;
}

/** Runs `work` in one transaction, and resolves once that is committed. An error aborts it. */
async function inTransaction<T>(work: (transaction: WriteTransaction) => Promise<T>): Promise<T> {
  const transaction = (await database()).transaction(STORES, "readwrite");
  const working = work(transaction).catch((error) => {
    if (!transaction.error) transaction.abort();
    throw error;
  });
  const [outcome, completion] = await Promise.allSettled([working, transaction.done]);
  // If the browser aborts, as on a full disk, the transaction holds the more useful error.
  if (outcome.status === "rejected") throw transaction.error ?? outcome.reason;
  if (completion.status === "rejected") throw completion.reason;
  return outcome.value;
}

/** Deletes each of these sources that no entry refers to. */
async function deleteUnusedSources(transaction: WriteTransaction, keys: string[]): Promise<void> {
  for (const key of keys) {
    const referenceCount = await transaction.objectStore("entries").index("sources").count(key);
    if (referenceCount === 0) await transaction.objectStore("sources").delete(key);
  }
}

/** Returns the name to display for a document. */
export function documentName({
  name,
  title,
  isCopy,
}: Pick<DocumentEntry, "name" | "title" | "isCopy">): string {
  return name ?? (isCopy ? `${title} (copy)` : title);
}

const asCopy = ({ name }: Pick<DocumentEntry, "name">) => ({
  name: name && `${name} (copy)`,
  isCopy: true,
});

/**
 * Saves a draft and its large sources. Returns the entry that now holds the draft, or undefined if
 * the draft conflicts with what is stored and has no edits to keep.
 *
 * The draft replaces the stored document only if no other tab would lose by that: either the same
 * writer saved it last, or the draft started from its revision and no other tab has it open.
 * Otherwise, or if one of the draft's sources is missing, the draft is saved as a copy.
 */
export async function saveDraft(
  draft: Draft,
  contents: SourceContents = new Map(),
): Promise<DocumentEntry | undefined> {
  const { document, base, spareId, tab, ...fields } = draft;
  const isOpenElsewhere = await isOpenInOtherTab(tab, draft.id);
  return inTransaction(async (transaction) => {
    const entries = transaction.objectStore("entries");
    const sources = transaction.objectStore("sources");
    // An entry under the spare id is the copy that an earlier save by this writer made.
    const spare = await entries.get(spareId);
    const existing = spare ?? (await entries.get(draft.id));
    const isSameWriter = existing?.writer === draft.writer;
    // The draft is older than what its own writer has since saved.
    if (isSameWriter && existing.revision > draft.revision) return existing;

    // If there is no entry but the draft has a base revision, the document has been deleted.
    const isConflictFree = existing
      ? !spare && existing.revision === base && !isOpenElsewhere
      : base === null;
    let hasAllSources = true;
    for (const key of draft.sources)
      hasAllSources &&= contents.has(key) || (await sources.getKey(key)) !== undefined;
    const mayReplace = (isSameWriter || isConflictFree) && hasAllSources;
    if (!mayReplace && draft.revision === base) return undefined;
    const entry: DocumentEntry = mayReplace
      ? {
          ...fields,
          ...(existing && { id: existing.id, name: existing.name, isCopy: existing.isCopy }),
        }
      : { ...fields, id: spare ? randomId() : spareId, ...(existing && asCopy(existing)) };

    if (mayReplace && isOpenElsewhere && existing) {
      // The old files are kept, because the other tab may still leave a draft that refers to them.
      const files = existing.sources.filter((key) => key.startsWith(FILE_KEY_PREFIX));
      entry.sources = [...new Set([...entry.sources, ...files])];
    }

    for (const [key, content] of contents)
      if ((await sources.getKey(key)) === undefined) await sources.put(content, key);
    await transaction.objectStore("documents").put(document, entry.id);
    await entries.put(entry);
    await deleteUnusedSources(transaction, existing?.sources ?? []);
    return entry;
  });
}

/** Returns every document's entry, with the most recently edited first. */
export async function listEntries(): Promise<DocumentEntry[]> {
  const entries = await (await database()).getAll("entries");
  return entries.sort((a, b) => b.savedAt - a.savedAt);
}

/** All that is stored for one document. */
export interface StoredDocument {
  entry: DocumentEntry;
  /** The workspace as JSON, with keys in place of the large sources. */
  document: string;
  contents: SourceContents;
}

/** Returns the document with this id, or undefined if there is none. */
export async function readStoredDocument(id: string): Promise<StoredDocument | undefined> {
  const transaction = (await database()).transaction(STORES);
  const entry = await transaction.objectStore("entries").get(id);
  const document = await transaction.objectStore("documents").get(id);
  if (!entry || document === undefined) return undefined;
  const contents: SourceContents = new Map();
  for (const key of entry.sources) {
    const content = await transaction.objectStore("sources").get(key);
    if (content !== undefined) contents.set(key, content);
  }
  return { entry, document, contents };
}

/** Sets a document's name. With no name, its generated title is displayed again. */
export function renameStoredDocument(id: string, name: string | undefined): Promise<void> {
  return inTransaction(async (transaction) => {
    const entry = await transaction.objectStore("entries").get(id);
    if (entry) await transaction.objectStore("entries").put({ ...entry, name });
  });
}

/** Stores a copy of a document, which shares its large sources. */
export function duplicateStoredDocument(id: string): Promise<void> {
  return inTransaction(async (transaction) => {
    const entry = await transaction.objectStore("entries").get(id);
    const document = await transaction.objectStore("documents").get(id);
    if (!entry || document === undefined) throw new Error("It has been deleted.");
    const copy = { ...entry, ...asCopy(entry), id: randomId(), writer: "", savedAt: Date.now() };
    await transaction.objectStore("documents").put(document, copy.id);
    await transaction.objectStore("entries").put(copy);
  });
}

/** Deletes a document, and those of its large sources that no other document uses. */
export function deleteStoredDocument(id: string): Promise<void> {
  return inTransaction(async (transaction) => {
    const entry = await transaction.objectStore("entries").get(id);
    await transaction.objectStore("entries").delete(id);
    await transaction.objectStore("documents").delete(id);
    await deleteUnusedSources(transaction, entry?.sources ?? []);
  });
}

/** Returns whether the work from version 1 that has this hash has been imported. */
export async function isImported(hash: string): Promise<boolean> {
  return (await (await database()).get("imported", hash)) === true;
}

export async function markImported(hash: string): Promise<void> {
  await (await database()).put("imported", true, hash);
}
