// Imports the autosave of format version 1 into “My work”. An autosave holds the current workspace,
// and in the field `displaced` the workspaces that it had replaced. The old data is not deleted,
// because another copy of the site on this host may still use it.

import { openDB } from "idb";
import type { Workspace } from "../../messages/workspace";
import { loadExample, withVerifiedExampleId } from "../examples";
import { download } from "../widgets/download";
import { messageOf, notice } from "../widgets/notices";
import { isImported, markImported, type SourceContents } from "./database";
import { resolveSources } from "./large-sources";
import { reportMissing } from "./my-work";
import { OpenDocument } from "./open-document";
import { saveSoon } from "./saving";
import { STORAGE_PREFIX } from "./storage-prefix";
import { parseVersionedJson, readWorkspace } from "./versioned-json";

const KEY = "tropiscope.autosave";
/** The start of each error message. */
const ERROR_SUBJECT = "Work saved by an earlier Tropiscope";

/**
 * Returns the text of each autosave, ending with the one that version 1 would have opened. The
 * first is one that version 1 had set aside as unreadable.
 */
function autosaves(): string[] {
  try {
    const texts = [
      localStorage.getItem(`${KEY}.unreadable`),
      localStorage.getItem(KEY),
      sessionStorage.getItem(KEY),
    ];
    return texts.filter((text) => text !== null);
  } catch {
    return [];
  }
}

/**
 * Returns the text's 64-bit FNV-1a hash, by which imported work is recognised. The browser's own
 * digests are unavailable on pages that are not served securely.
 */
function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let i = 0; i < text.length; i++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(i))) * 0x100000001b3n);
  return hash.toString(36);
}

/**
 * Loads the large sources that the JSON refers to. Version 1 stored them in a database of its own,
 * and wrote each one's key in the field `shelved`.
 */
async function largeSourcesOf(text: string): Promise<SourceContents> {
  const contents: SourceContents = new Map();
  const keys = Array.from(text.matchAll(/"shelved":"([\d-]+)"/g), ([, key]) => key ?? "");
  if (keys.length === 0) return contents;
  const oldDatabase = await openDB("tropiscope", undefined, {
    upgrade: (db) => db.createObjectStore("sources"),
  });
  for (const key of keys) {
    const content = await oldDatabase.get("sources", key);
    if (content !== undefined) contents.set(key, content);
  }
  oldDatabase.close();
  return contents;
}

/** Reports an autosave that cannot be read, and lets the user download its text. */
function offerDownload(error: unknown, text: string): void {
  notice.value = {
    tone: "error",
    lines: [`${messageOf(error)} It has been set aside, not erased.`],
    actions: [{ label: "Download it", run: () => download("autosave.json", text) }],
  };
}

/** Returns the stored workspaces in an autosave, with the latest last. */
function workspacesIn(text: string): unknown[] {
  try {
    const { displaced, workspace } = parseVersionedJson(text, "tropiscope-autosave", ERROR_SUBJECT);
    // `displaced` may be absent, one workspace or a list.
    return [...[displaced ?? []].flat(), workspace];
  } catch (error) {
    offerDownload(error, text);
    return [];
  }
}

/** The fields that change when the user only navigates, by their names in either version. */
const NAVIGATION_FIELDS = ["view", "frame", "lab", "topic", "algorithm", "step", "scene"];

/** Returns a workspace's JSON without the navigation fields, for comparing and hashing. */
function jsonWithoutNavigation(workspace: unknown): string {
  return JSON.stringify(workspace ?? null, (key, value) =>
    NAVIGATION_FIELDS.includes(key) ? undefined : value,
  );
}

async function isUnchangedExample(workspace: Workspace): Promise<boolean> {
  if (workspace.example === null) return false;
  return (
    jsonWithoutNavigation(workspace) === jsonWithoutNavigation(await loadExample(workspace.example))
  );
}

/**
 * Saves one workspace of an autosave as a document, and returns its id. Returns undefined if the
 * workspace was imported before, is unreadable, or is an unchanged example.
 */
async function importWorkspace(stored: unknown, autosave: string): Promise<string | undefined> {
  const text = jsonWithoutNavigation(stored);
  const hash = hashOf(text);
  if (await isImported(hash)) return undefined;
  const { fields, missing } = await resolveSources(stored, "shelved", await largeSourcesOf(text));
  let doc: OpenDocument;
  try {
    doc = new OpenDocument(
      await withVerifiedExampleId(readWorkspace(fields, /* version */ 1, ERROR_SUBJECT)),
      saveSoon,
    );
  } catch (error) {
    offerDownload(error, autosave);
    return undefined;
  }
  if (await isUnchangedExample(doc.workspace)) return undefined;
  doc.changed(doc.workspace, { isEdit: true });
  await doc.save();
  await markImported(hash);
  reportMissing(missing);
  return doc.id;
}

/** Imports each autosave that was not imported before. Returns the id of the last new document. */
async function importAll(texts: string[]): Promise<string | undefined> {
  let latestId: string | undefined;
  for (const text of texts) {
    const hash = hashOf(text);
    if (await isImported(hash)) continue;
    for (const stored of workspacesIn(text))
      latestId = (await importWorkspace(stored, text)) ?? latestId;
    await markImported(hash);
  }
  if (latestId)
    notice.value ??= { tone: "info", lines: ["Your earlier work is now listed in My work."] };
  return latestId;
}

/** Imports version 1's work. Returns the id of the latest document that this adds, if any. */
export async function importAutosaves(): Promise<string | undefined> {
  const texts = autosaves();
  if (texts.length === 0) return undefined;
  // A browser that restores a session starts all its tabs at once, so they take turns by a lock.
  const work = () => importAll(texts);
  return navigator.locks ? navigator.locks.request(`${STORAGE_PREFIX} import`, work) : work();
}
