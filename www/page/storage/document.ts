// A workspace as versioned JSON: the content of a workspace file, a link and a piece of My work.
import type { Workspace } from "../../messages/workspace";
import { BLANK } from "../workspace/blank";
import { INFINITY, parse, settingsSchema } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { fromBase64, toBase64 } from "./base64";
import { upgradeFields } from "./version-1";

export const VERSION = 2;
const FORMAT = "tropiscope-workspace";
const DEEPEST = 64;

function storable(value: unknown): unknown {
  if (value === Number.POSITIVE_INFINITY) return INFINITY;
  return value instanceof Uint8Array ? { base64: toBase64(value) } : value;
}

function withBytes(_key: string, value: unknown): unknown {
  const base64 = (value as { base64?: unknown } | null)?.base64;
  return typeof base64 === "string" ? fromBase64(base64) : value;
}

function checkDepth(text: string, what: string): void {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (letter === "\\") at++;
    else if (letter === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (letter === "]" || letter === "}") depth--;
    else if ((letter === "[" || letter === "{") && ++depth > DEEPEST)
      throw new Error(`${what} is nested over the limit of 64 levels.`);
  }
}

export function checkVersion(version: unknown, what: string): void {
  if (typeof version === "number" && version > VERSION) {
    throw new Error(
      `${what} is from a newer Tropiscope (format ${version}; this one reads up to ${VERSION}). Reload the page to update it.`,
    );
  }
  if (version !== 1 && version !== VERSION)
    throw new Error(`${what} is damaged: it has no format version.`);
}

/** The fields of a stored document, once its format and version are known to be readable. */
export function openDocument(text: string, format: string, what: string): Record<string, unknown> {
  checkDepth(text, what);
  let document: Record<string, unknown> | null;
  try {
    document = JSON.parse(text, withBytes);
  } catch {
    throw new Error(`${what} is damaged or cut short: it is not valid JSON.`);
  }
  if (document?.format !== format) throw new Error(`${what} does not have the format “${format}”.`);
  checkVersion(document.version, what);
  return document;
}

export function readWorkspace(stored: unknown, version: unknown, what: string): Workspace {
  const fields = version === 1 ? upgradeFields(stored) : stored;
  return withSettings(BLANK, parse(settingsSchema, fields, what), what);
}

interface Writing {
  /** What the user calls this work. */
  name?: string;
  indent?: number;
  /** Gives what to write in place of any value. */
  replace?(value: unknown): unknown;
}

export function toJson(
  workspace: Workspace,
  { name, indent, replace = (value) => value }: Writing = {},
): string {
  const document = { format: FORMAT, version: VERSION, name, workspace };
  return JSON.stringify(document, (_, value) => storable(replace(value)), indent);
}

export function openWorkspace(text: string, what: string): Record<string, unknown> {
  return openDocument(text, FORMAT, what);
}

export function fromJson(text: string, what: string): { workspace: Workspace; name?: string } {
  const { workspace, version, name } = openWorkspace(text, what);
  return {
    workspace: readWorkspace(workspace, version, what),
    name: typeof name === "string" ? name : undefined,
  };
}

/** In any encoding, and wherever a program that sorts keys has put the format's name. */
export function hasFormat(bytes: Uint8Array, format: string): boolean {
  const ascii = new TextDecoder("latin1").decode(bytes.subarray(0, 4096)).replaceAll("\0", "");
  return ascii.includes(`"${format}"`) && ascii.includes('"format"');
}

export const LESSON_FORMAT = "tropiscope-lesson";

export function isWorkspaceFile(bytes: Uint8Array): boolean {
  return hasFormat(bytes, FORMAT);
}
