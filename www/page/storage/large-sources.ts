// Separates a workspace's large sources (files or long texts) from its JSON for saving, and puts
// them back on loading. Each is stored once under a random key, so that a small edit, such as a
// change of the beam, does not write it again.
import type { Source, Workspace } from "../../messages/workspace";
import { blobOf, readBytes } from "../workspace/bytes";
import { sourcesIn } from "../workspace/chain";
import { randomId } from "../workspace/random-id";
import { FILE_KEY_PREFIX, type SourceContents, type StoredDocument } from "./database";
import { isRecord } from "./is-record";
import { parseWorkspaceJson, readWorkspace, toJson } from "./versioned-json";

/** The length, in characters or bytes, from which a source is stored separately. */
const MIN_LARGE_LENGTH = 100_000;

/** The storage key of each source that has one. An edited source is a new object, without a key. */
const keys = new WeakMap<Source, string>();

export function largeSourcesIn(workspace: Workspace): Source[] {
  return sourcesIn(workspace).filter(({ content }) => content.length >= MIN_LARGE_LENGTH);
}

/** Returns the source's storage key, or undefined if it has not been given one. */
export function keyOf(source: Source): string | undefined {
  return keys.get(source);
}

/**
 * Returns the workspace's JSON with a key in place of each of these sources, and their contents.
 */
export function separateSources(
  workspace: Workspace,
  sources: Source[],
): { document: string; contents: SourceContents } {
  const contents: SourceContents = new Map();
  const references = new Map<unknown, unknown>();
  for (const source of sources) {
    const { name, content, parts } = source;
    const prefix = typeof content === "string" ? "" : FILE_KEY_PREFIX;
    const key = keys.get(source) ?? prefix + randomId();
    keys.set(source, key);
    contents.set(key, typeof content === "string" ? content : blobOf(content));
    references.set(source, { name, parts, stored: key });
  }
  return {
    document: toJson(workspace, { replace: (value) => references.get(value) ?? value }),
    contents,
  };
}

export interface LoadedWorkspace {
  workspace: Workspace;
  /** The names of the sources that the browser no longer has. Their content is left empty. */
  missing: string[];
}

/**
 * Replaces each reference in the stored fields with its source. A reference is an object that has a
 * key in the field `keyField`. Also returns the contents by key, and the names of missing sources.
 */
export async function resolveSources(fields: unknown, keyField: string, contents: SourceContents) {
  const loaded = new Map<string, Source["content"]>();
  for (const [key, content] of contents)
    loaded.set(key, typeof content === "string" ? content : await readBytes(content));
  const missing: string[] = [];
  const resolve = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(resolve);
    if (!isRecord(value) || value instanceof Uint8Array) return value;
    const key = value[keyField];
    if (typeof key !== "string")
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, resolve(item)]));
    if (!loaded.has(key)) missing.push(String(value.name || "typed text"));
    return { name: value.name, parts: value.parts, content: loaded.get(key) ?? "" };
  };
  return { fields: resolve(fields), loaded, missing };
}

/** Returns a stored document's workspace. `subject` begins any error message. */
export async function loadWorkspace(
  { document, contents }: StoredDocument,
  subject: string,
): Promise<LoadedWorkspace> {
  const json = parseWorkspaceJson(document, subject);
  const { fields, loaded, missing } = await resolveSources(json.workspace, "stored", contents);
  const workspace = readWorkspace(fields, json.version, subject);
  // The sources keep their keys, so that the next save does not write them again.
  for (const source of largeSourcesIn(workspace)) {
    const [key] = [...loaded].find(([, content]) => content === source.content) ?? [];
    if (key !== undefined) keys.set(source, key);
  }
  return { workspace, missing };
}
