// A fingerprint is a hash of the model, the test set and some settings. Results that are kept with the
// work carry one, and are shown only while it is still that of the workspace.
import type { Workspace } from "../../../messages/workspace";
import { sharedBlobOf } from "../../workspace/bytes";
import { decodableIdOf } from "../../workspace/chain-info";

/** Returns two 32-bit hashes of a sequence of small numbers, as text. */
function hashOf(length: number, at: (index: number) => number): string {
  let [first, second] = [0x811c9dc5, length];
  for (let index = 0; index < length; index++) {
    const value = at(index);
    first = Math.imul(first ^ value, 0x01000193);
    second = Math.imul(second ^ value, 0x9e3779b1) ^ (second >>> 15);
  }
  return [first, second].map((hash) => (hash >>> 0).toString(36)).join("-");
}

const byteHashes = new WeakMap<Uint8Array, string>();

function hashOfBytes(bytes: Uint8Array): string {
  // An empty array stands for files that are too large to load. Those count as new whenever they are opened.
  if (bytes.length === 0) return sharedBlobOf(bytes)?.id ?? "";
  const hash = byteHashes.get(bytes) ?? hashOf(bytes.length, (index) => bytes[index] ?? 0);
  byteHashes.set(bytes, hash);
  return hash;
}

/** Returns a value's JSON form, which does not depend on how the work was stored. */
function canonical(_: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return hashOfBytes(value);
  if (typeof value === "number") return String(value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Returns the fingerprint of a workspace's model and test set, together with some settings. */
export function fingerprintOf(workspace: Workspace, settings: unknown[] = []): string {
  const { scores, scoreKind, isKindPerFile, transposed, lengths, transcripts, scoring } = workspace;
  const set = { scores, scoreKind, isKindPerFile, transposed, lengths, transcripts, scoring };
  const machines = workspace.machines.map(
    ({ name: _name, positions: _positions, ...spec }) => spec,
  );
  const steps = workspace.steps.map(({ name: _name, ...step }) => step);
  const text = JSON.stringify(
    [machines, steps, decodableIdOf(workspace), set, settings],
    canonical,
  );
  return hashOf(text.length, (index) => text.charCodeAt(index));
}
