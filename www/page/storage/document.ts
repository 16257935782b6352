// A workspace as versioned JSON: the content of a workspace file, a link and an autosave.
import { download } from "../widgets/download";
import { INFINITY, parse, settingsSchema } from "../workspace/schema";
import { BLANK, type Workspace } from "../workspace/workspace";
import { fromBase64, toBase64 } from "./base64";

export const VERSION = 1;
const FORMAT = "tropiscope-workspace";
const DEEPEST = 64;

export function storable(_key: string, value: unknown): unknown {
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
  if (version !== VERSION) throw new Error(`${what} is damaged: it has no format version.`);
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

export function readWorkspace(stored: unknown, what: string): Workspace {
  return { ...BLANK, ...parse(settingsSchema, stored, what) };
}

export function toJson(workspace: Workspace, indent?: number): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, workspace }, storable, indent);
}

export function fromJson(text: string, what = "The workspace file"): Workspace {
  return readWorkspace(openDocument(text, FORMAT, what).workspace, what);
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

export function saveWorkspace(workspace: Workspace): void {
  download("workspace.tropiscope.json", `${toJson(workspace, 1)}\n`);
}
