// A large source is stored once, under a key, so that a move of θ does not write it again.
import type { Source, Workspace } from "../../messages/workspace";
import { blobOf, randomId, readBytes } from "../workspace/bytes";
import { sourcesIn } from "../workspace/chain";
import { type Contents, FILE_KEY, type Stored } from "./database";
import { openWorkspace, readWorkspace, toJson } from "./document";
import { isRecord } from "./version-1";

const LARGE = 100_000;

const keys = new WeakMap<Source, string>();

export function largeSourcesIn(workspace: Workspace): Source[] {
  return sourcesIn(workspace).filter(({ content }) => content.length >= LARGE);
}

export function keyOf(source: Source): string | undefined {
  return keys.get(source);
}

/** The workspace's document with keys in place of these sources, and what each key stands for. */
export function splitOff(
  workspace: Workspace,
  sources: Source[],
): { document: string; contents: Contents } {
  const contents: Contents = new Map();
  const references = new Map<unknown, unknown>();
  for (const source of sources) {
    const { name, content, parts } = source;
    const key = keys.get(source) ?? (typeof content === "string" ? "" : FILE_KEY) + randomId();
    keys.set(source, key);
    contents.set(key, typeof content === "string" ? content : blobOf(content));
    references.set(source, { name, parts, stored: key });
  }
  return {
    document: toJson(workspace, { replace: (value) => references.get(value) ?? value }),
    contents,
  };
}

export interface Rejoined {
  workspace: Workspace;
  /** The names of the sources that the browser no longer has. They are left empty. */
  missing: string[];
}

/** Stored fields with their large sources put back. A reference has its key in the field `marker`. */
export async function putBack(fields: unknown, marker: string, contents: Contents) {
  const loaded = new Map<string, Source["content"]>();
  for (const [key, content] of contents)
    loaded.set(key, typeof content === "string" ? content : await readBytes(content));
  const missing: string[] = [];
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (!isRecord(value) || value instanceof Uint8Array) return value;
    const key = value[marker];
    if (typeof key !== "string")
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, visit(item)]));
    if (!loaded.has(key)) missing.push(String(value.name || "typed text"));
    return { name: value.name, parts: value.parts, content: loaded.get(key) ?? "" };
  };
  return { fields: visit(fields), loaded, missing };
}

export async function rejoin({ document, contents }: Stored, what: string): Promise<Rejoined> {
  const opened = openWorkspace(document, what);
  const { fields, loaded, missing } = await putBack(opened.workspace, "stored", contents);
  const workspace = readWorkspace(fields, opened.version, what);
  for (const source of largeSourcesIn(workspace)) {
    const [key] = [...loaded].find(([, content]) => content === source.content) ?? [];
    if (key !== undefined) keys.set(source, key);
  }
  return { workspace, missing };
}
