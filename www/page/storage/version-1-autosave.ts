// Takes version 1's autosave, and the work that it had replaced, into My work.
// The old data stays where it is, since another copy of the site on this host may still need it.

import { openDB } from "idb";
import type { Workspace } from "../../messages/workspace";
import { loadExample, withoutFalseExample } from "../examples";
import { download } from "../widgets/download";
import { messageOf, notice } from "../widgets/notices";
import { type Contents, isImported, markImported } from "./database";
import { openDocument, readWorkspace } from "./document";
import { putBack } from "./large-sources";
import { reportMissing } from "./my-work";
import { Piece } from "./piece";
import { saveSoon } from "./saving";
import { SITE } from "./site";

const KEY = "tropiscope.autosave";
const WHAT = "Work saved by an earlier Tropiscope";

/** The one that version 1 would have opened comes last. */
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

/** 64-bit FNV-1a. The browser's own digests are not there on pages that are not served securely. */
function markOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(36);
}

async function largeSourcesOf(text: string): Promise<Contents> {
  const contents: Contents = new Map();
  const keys = Array.from(text.matchAll(/"shelved":"([\d-]+)"/g), ([, key]) => key ?? "");
  if (keys.length === 0) return contents;
  const old = await openDB("tropiscope", undefined, {
    upgrade: (made) => made.createObjectStore("sources"),
  });
  for (const key of keys) {
    const content = await old.get("sources", key);
    if (content !== undefined) contents.set(key, content);
  }
  old.close();
  return contents;
}

function offerDownload(error: unknown, text: string): void {
  notice.value = {
    tone: "error",
    lines: [`${messageOf(error)} It has been set aside, not erased.`],
    actions: [{ label: "Download it", run: () => download("autosave.json", text) }],
  };
}

/** The workspaces of an autosave, the latest last. */
function workspacesIn(text: string): unknown[] {
  try {
    const { displaced, workspace } = openDocument(text, "tropiscope-autosave", WHAT);
    return [...[displaced ?? []].flat(), workspace];
  } catch (error) {
    offerDownload(error, text);
    return [];
  }
}

/** Fields that looking around changes, by their names in either version. */
const OF_THE_VIEW = ["view", "frame", "lab", "topic", "algorithm", "step", "scene"];

function withoutView(workspace: unknown): string {
  return JSON.stringify(workspace ?? null, (key, value) =>
    OF_THE_VIEW.includes(key) ? undefined : value,
  );
}

async function isUnchangedExample(workspace: Workspace): Promise<boolean> {
  if (workspace.example === null) return false;
  return withoutView(workspace) === withoutView(await loadExample(workspace.example));
}

async function importWorkspace(stored: unknown, autosave: string): Promise<string | undefined> {
  const text = withoutView(stored);
  const mark = markOf(text);
  if (await isImported(mark)) return undefined;
  const { fields, missing } = await putBack(stored, "shelved", await largeSourcesOf(text));
  let piece: Piece;
  try {
    piece = new Piece(await withoutFalseExample(readWorkspace(fields, 1, WHAT)), saveSoon);
  } catch (error) {
    offerDownload(error, autosave);
    return undefined;
  }
  if (await isUnchangedExample(piece.workspace)) return undefined;
  piece.changed(piece.workspace, { isEdit: true });
  await piece.save();
  await markImported(mark);
  reportMissing(missing);
  return piece.id;
}

async function importAll(texts: string[]): Promise<string | undefined> {
  let latest: string | undefined;
  for (const text of texts) {
    const mark = markOf(text);
    if (await isImported(mark)) continue;
    for (const stored of workspacesIn(text))
      latest = (await importWorkspace(stored, text)) ?? latest;
    await markImported(mark);
  }
  if (latest)
    notice.value ??= { tone: "info", lines: ["Your earlier work is now listed in My work."] };
  return latest;
}

/** The id of the latest piece that this has added, if any. */
export async function importAutosaves(): Promise<string | undefined> {
  const texts = autosaves();
  if (texts.length === 0) return undefined;
  // Tabs that a browser restores all start at once.
  const work = () => importAll(texts);
  return navigator.locks ? navigator.locks.request(`${SITE} import`, work) : work();
}
