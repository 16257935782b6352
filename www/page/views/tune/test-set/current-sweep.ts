// Provides the sweep that the workspace asks for. A sweep decodes a test set at a range of values
// of one parameter, `workspace.varied`. The latest few sweeps are cached, so that returning to
// earlier settings needs no decoding.

import { useEffect } from "preact/hooks";
import type { Workspace } from "../../../../messages/workspace";
import { Sweep } from "../../../engine/sweep";
import { frozenInputs } from "../../../engine/task-worker";
import { decodableIdOf } from "../../../workspace/chain-info";
import { workspace } from "../../../workspace/store";
import { validCurves } from "./curves";

/** The most sweeps that are cached. */
const CACHE_SIZE = 4;
/** The wait before a sweep starts, so that a half-typed number starts no workers. */
const START_DELAY_MS = 300;

/**
 * The workspace fields that a sweep's results depend on, unless the field is the one swept.
 * `curves` lists the further configurations to sweep, and `reference` says whether search errors are
 * counted against an unpruned decode or a very wide one.
 */
const KEY_FIELDS = [
  "machines",
  "steps",
  "scores",
  "scoreKind",
  "isKindPerFile",
  "transposed",
  "lengths",
  "wordPenalty",
  "transcripts",
  "scoring",
  "curves",
  "varied",
  "reference",
  "theta",
  "kappa",
  "scale",
] as const satisfies (keyof Workspace)[];

/** The cached sweeps, most recently used first. Keys are compared element by element. */
const cache: { key: unknown[]; sweep: Sweep }[] = [];

/** Returns the cached sweep for the workspace or a new one, and frees any sweep that is evicted. */
function findOrCreateSweep(): Sweep {
  const fields = KEY_FIELDS.map((field) => (field === workspace.varied ? null : workspace[field]));
  // `triedValues` holds the values to sweep.
  const key = [decodableIdOf(workspace), workspace.triedValues[workspace.varied], ...fields];
  const position = cache.findIndex((entry) =>
    entry.key.every((value, index) => value === key[index]),
  );
  const cached = position < 0 ? undefined : cache.splice(position, 1)[0];
  const entry = cached ?? { key, sweep: new Sweep(frozenInputs({ curves: validCurves() })) };
  // The previous sweep is dropped if it has no results. A slider passes through many values, and
  // their sweeps must not evict one that has results.
  if (cache[0]?.sweep.finishedCount.peek() === 0) cache.shift()?.sweep.free();
  cache.unshift(entry);
  for (const { sweep } of cache.splice(CACHE_SIZE)) sweep.free();
  return entry.sweep;
}

/** Returns the workspace's sweep, and runs it only while the calling component is mounted. */
export function useSweep(): Sweep {
  const sweep = findOrCreateSweep();
  useEffect(() => {
    const timer = setTimeout(() => sweep.start(), START_DELAY_MS);
    return () => {
      clearTimeout(timer);
      sweep.pause();
    };
  }, [sweep]);
  return sweep;
}
