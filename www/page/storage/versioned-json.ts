// Reads and writes a workspace as versioned JSON, which is the format of workspace files, of links
// and of the documents in “My work”. Lessons have the same `format` and `version` fields.
//
// In the functions here, `subject` names the text at the start of an error message, as in "The
// lesson".
import type { Workspace } from "../../messages/workspace";
import { DEFAULT_WORKSPACE } from "../workspace/defaults";
import { INFINITY, parseWithSchema, settingsSchema } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { fromBase64, toBase64 } from "./base64";
import { upgradeFields } from "./version-1";

/** The version of the format that is written. Every earlier version can be read. */
export const VERSION = 2;
const FORMAT = "tropiscope-workspace";
const MAX_DEPTH = 64;

/** Returns the JSON form of +∞ or of bytes, and any other value unchanged. */
function toStorable(value: unknown): unknown {
  if (value === Number.POSITIVE_INFINITY) return INFINITY;
  return value instanceof Uint8Array ? { base64: toBase64(value) } : value;
}

/** Turns `{ base64: "…" }` back into bytes, as a reviver for `JSON.parse`. */
function reviveBytes(_key: string, value: unknown): unknown {
  const base64 = (value as { base64?: unknown } | null)?.base64;
  return typeof base64 === "string" ? fromBase64(base64) : value;
}

/** Throws if the JSON is nested too deeply, which could overflow the stack when it is parsed. */
function checkDepth(text: string, subject: string): void {
  let depth = 0;
  let isInString = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === "\\") i++;
    else if (character === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") depth++;
    if (depth > MAX_DEPTH)
      throw new Error(`${subject} is nested over the limit of ${MAX_DEPTH} levels.`);
  }
}

/** Throws unless this release can read the given version of the format. */
export function checkVersion(version: unknown, subject: string): void {
  if (typeof version === "number" && version > VERSION) {
    throw new Error(
      `${subject} is from a newer Tropiscope (format ${version}; this one reads up to ${VERSION}). Reload the page to update it.`,
    );
  }
  if (version !== 1 && version !== VERSION)
    throw new Error(`${subject} is damaged: it has no format version.`);
}

/** Parses JSON and returns its fields. Throws unless it has this format and a readable version. */
export function parseVersionedJson(
  text: string,
  format: string,
  subject: string,
): Record<string, unknown> {
  checkDepth(text, subject);
  let json: Record<string, unknown> | null;
  try {
    json = JSON.parse(text, reviveBytes);
  } catch {
    throw new Error(`${subject} is damaged or cut short: it is not valid JSON.`);
  }
  if (json?.format !== format) throw new Error(`${subject} does not have the format “${format}”.`);
  checkVersion(json.version, subject);
  return json;
}

/** Returns the workspace for stored fields, after migrating, validating and adding defaults. */
export function readWorkspace(stored: unknown, version: unknown, subject: string): Workspace {
  const fields = version === 1 ? upgradeFields(stored) : stored;
  return withSettings(DEFAULT_WORKSPACE, parseWithSchema(settingsSchema, fields, subject), subject);
}

interface WriteOptions {
  /** The user's name for the document. */
  name?: string;
  indent?: number;
  /** Returns the value to write in place of each value in the workspace. */
  replace?(value: unknown): unknown;
}

/** Returns the workspace as JSON in the current version of the format. */
export function toJson(
  workspace: Workspace,
  { name, indent, replace = (value) => value }: WriteOptions = {},
): string {
  const json = { format: FORMAT, version: VERSION, name, workspace };
  return JSON.stringify(json, (_, value) => toStorable(replace(value)), indent);
}

/** Parses a workspace's JSON and checks its format and version, but not its other fields. */
export function parseWorkspaceJson(text: string, subject: string): Record<string, unknown> {
  return parseVersionedJson(text, FORMAT, subject);
}

/** Returns the workspace in the JSON, and its name if it has one. Throws if it is invalid. */
export function fromJson(text: string, subject: string): { workspace: Workspace; name?: string } {
  const { workspace, version, name } = parseWorkspaceJson(text, subject);
  return {
    workspace: readWorkspace(workspace, version, subject),
    name: typeof name === "string" ? name : undefined,
  };
}

/**
 * Returns whether the start of a file names this format. Zero bytes are ignored so that UTF-16 is
 * recognised, and the order of the keys does not matter.
 */
export function hasFormat(bytes: Uint8Array, format: string): boolean {
  const ascii = new TextDecoder("latin1").decode(bytes.subarray(0, 4096)).replaceAll("\0", "");
  return ascii.includes(`"${format}"`) && ascii.includes('"format"');
}

export const LESSON_FORMAT = "tropiscope-lesson";

export function isWorkspaceFile(bytes: Uint8Array): boolean {
  return hasFormat(bytes, FORMAT);
}
