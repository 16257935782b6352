// My work in IndexedDB. Each change is one transaction, so tabs never see or spoil half of one.
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { randomId } from "../workspace/bytes";
import { isOpenOutside } from "./presence";
import { SITE } from "./site";

/** What the list shows of a piece of work. */
export interface Entry {
  id: string;
  /** Made from the workspace, and so renewed at each save. */
  title: string;
  preview: string;
  /** The user's own name for it, which takes the place of the title. */
  name?: string;
  isCopy?: boolean;
  savedAt: number;
  /** Who saved it last, and how many edits it has had. */
  writer: string;
  revision: number;
  /** The keys of its large sources, which are stored apart and shared with its copies. */
  sources: string[];
}

/** A state of a piece of work on its way into the database. Saving it twice does no harm. */
export interface Draft extends Entry {
  document: string;
  /** The revision that it was made from; null if it has never been stored. */
  base: number | null;
  /** Where it goes if it may not take the place of what is under `id`. */
  spareId: string;
  tab: string;
}

export type Contents = Map<string, string | Blob>;

/** Begins the key of a source that is bytes. */
export const FILE_KEY = "file ";

interface Schema extends DBSchema {
  entries: { key: string; value: Entry; indexes: { sources: string } };
  documents: { key: string; value: string };
  sources: { key: string; value: string | Blob };
  /** What has been taken over from version 1, so that it is not taken again once deleted. */
  imported: { key: string; value: true };
}

const STORES = ["entries", "documents", "sources"] as const;
type Change = IDBPTransaction<Schema, typeof STORES, "readwrite">;

let opened: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  const forget = () => {
    opened = undefined;
  };
  opened ??= openDB<Schema>(SITE, 1, {
    upgrade(made) {
      const entries = made.createObjectStore("entries", { keyPath: "id" });
      entries.createIndex("sources", "sources", { multiEntry: true });
      for (const store of ["documents", "sources", "imported"] as const)
        made.createObjectStore(store);
    },
    // A later release cannot upgrade the database while this one holds it open.
    blocking(_current, _wanted, event) {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  opened.catch(forget);
  return opened;
}

async function change<T>(work: (transaction: Change) => Promise<T>): Promise<T> {
  const transaction = (await database()).transaction(STORES, "readwrite");
  const working = work(transaction).catch((error) => {
    if (!transaction.error) transaction.abort();
    throw error;
  });
  const [outcome, ending] = await Promise.allSettled([working, transaction.done]);
  // When the browser gives up, as on a full disk, its reason is the transaction's.
  if (outcome.status === "rejected") throw transaction.error ?? outcome.reason;
  if (ending.status === "rejected") throw ending.reason;
  return outcome.value;
}

async function dropUnused(transaction: Change, keys: string[]): Promise<void> {
  for (const key of keys) {
    const users = await transaction.objectStore("entries").index("sources").count(key);
    if (users === 0) await transaction.objectStore("sources").delete(key);
  }
}

export function pieceName({
  name,
  title,
  isCopy,
}: Pick<Entry, "name" | "title" | "isCopy">): string {
  return name ?? (isCopy ? `${title} (copy)` : title);
}

const asCopy = ({ name }: Pick<Entry, "name">) => ({
  name: name && `${name} (copy)`,
  isCopy: true,
});

/**
 * A draft takes the place of a record only if nobody else would lose by it: its writer saved that
 * record, or began from it and has it to themselves. Otherwise, or if it names a
 * source that is gone, its edits become a copy.
 * The result is the entry that now holds it, or nothing if there was no edit to keep.
 */
export async function saveDraft(
  draft: Draft,
  contents: Contents = new Map(),
): Promise<Entry | undefined> {
  const { document, base, spareId, tab, ...fresh } = draft;
  const isShared = await isOpenOutside(tab, draft.id);
  return change(async (transaction) => {
    const [entries, sources] = [
      transaction.objectStore("entries"),
      transaction.objectStore("sources"),
    ];
    const spare = await entries.get(spareId);
    const old = spare ?? (await entries.get(draft.id));
    const isOwn = old?.writer === draft.writer;
    if (isOwn && old.revision > draft.revision) return old;

    const isUntouched = old ? !spare && old.revision === base && !isShared : base === null;
    let isWhole = true;
    for (const key of draft.sources)
      isWhole &&= contents.has(key) || (await sources.getKey(key)) !== undefined;
    const replaces = (isOwn || isUntouched) && isWhole;
    if (!replaces && draft.revision === base) return undefined;
    const entry: Entry = replaces
      ? { ...fresh, ...(old && { id: old.id, name: old.name, isCopy: old.isCopy }) }
      : { ...fresh, id: spare ? randomId() : spareId, ...(old && asCopy(old)) };

    if (replaces && isShared && old) {
      // The other tab may yet leave a draft that names them.
      const files = old.sources.filter((key) => key.startsWith(FILE_KEY));
      entry.sources = [...new Set([...entry.sources, ...files])];
    }

    for (const [key, content] of contents)
      if ((await sources.getKey(key)) === undefined) await sources.put(content, key);
    await transaction.objectStore("documents").put(document, entry.id);
    await entries.put(entry);
    await dropUnused(transaction, old?.sources ?? []);
    return entry;
  });
}

/** The latest first. */
export async function listEntries(): Promise<Entry[]> {
  const entries = await (await database()).getAll("entries");
  return entries.sort((a, b) => b.savedAt - a.savedAt);
}

export interface Stored {
  entry: Entry;
  document: string;
  contents: Contents;
}

export async function readStored(id: string): Promise<Stored | undefined> {
  const transaction = (await database()).transaction(STORES);
  const entry = await transaction.objectStore("entries").get(id);
  const document = await transaction.objectStore("documents").get(id);
  if (!entry || document === undefined) return undefined;
  const contents: Contents = new Map();
  for (const key of entry.sources) {
    const content = await transaction.objectStore("sources").get(key);
    if (content !== undefined) contents.set(key, content);
  }
  return { entry, document, contents };
}

/** Without a name it goes by its title again. */
export function renameStored(id: string, name: string | undefined): Promise<void> {
  return change(async (transaction) => {
    const entry = await transaction.objectStore("entries").get(id);
    if (entry) await transaction.objectStore("entries").put({ ...entry, name });
  });
}

export function duplicateStored(id: string): Promise<void> {
  return change(async (transaction) => {
    const entry = await transaction.objectStore("entries").get(id);
    const document = await transaction.objectStore("documents").get(id);
    if (!entry || document === undefined) throw new Error("It has been deleted.");
    const copy = { ...entry, ...asCopy(entry), id: randomId(), writer: "", savedAt: Date.now() };
    await transaction.objectStore("documents").put(document, copy.id);
    await transaction.objectStore("entries").put(copy);
  });
}

export function deleteStored(id: string): Promise<void> {
  return change(async (transaction) => {
    const entry = await transaction.objectStore("entries").get(id);
    await transaction.objectStore("entries").delete(id);
    await transaction.objectStore("documents").delete(id);
    await dropUnused(transaction, entry?.sources ?? []);
  });
}

export async function isImported(mark: string): Promise<boolean> {
  return (await (await database()).get("imported", mark)) === true;
}

export async function markImported(mark: string): Promise<void> {
  await (await database()).put("imported", true, mark);
}
