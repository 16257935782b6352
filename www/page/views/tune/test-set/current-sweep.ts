// Provides the sweep that the workspace asks for. A sweep decodes a test set at a range of values
// of one parameter, `workspace.varied`. The latest few sweeps are cached, so that returning to
// earlier settings needs no decoding. The last finished one is kept with the work.

import { useEffect } from "preact/hooks";
import type { Workspace } from "../../../../messages/workspace";
import { Sweep } from "../../../engine/sweep";
import { frozenInputs } from "../../../engine/task-worker";
import { decodableIdOf } from "../../../workspace/chain-info";
import { navigate, workspace } from "../../../workspace/store";
import { fingerprintOf } from "../fingerprint";
import { validCurves } from "./curves";
import { packSweep, unpackSweep } from "./saved-sweep";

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

/** Returns the fingerprint of everything that a sweep's results depend on. */
function fingerprintOfSweep({ inputs }: Sweep): string {
  const { wordPenalty, curves, varied, reference, triedValues } = inputs;
  const fixed = (["theta", "kappa", "scale"] as const).map((field) =>
    field === varied ? null : inputs[field],
  );
  return fingerprintOf(inputs, [
    wordPenalty,
    curves,
    varied,
    reference,
    triedValues[varied],
    fixed,
  ]);
}

/** Takes the sweep's results from the work, if they were kept with it. */
async function restoreIfSaved(sweep: Sweep, isWanted: () => boolean): Promise<void> {
  const saved = workspace.savedSweep;
  if (!saved || sweep.plan.peek() || saved.fingerprint !== fingerprintOfSweep(sweep)) return;
  try {
    const record = await unpackSweep(saved.measurements);
    if (isWanted()) sweep.restore(record);
  } catch {
    // Damaged measurements are dropped, and the sweep then makes them again.
    if (isWanted()) navigate({ savedSweep: null });
  }
}

/** Keeps a finished sweep's results with the work, unless they are there already or are too large. */
async function save(sweep: Sweep, isWanted: () => boolean): Promise<void> {
  const fingerprint = fingerprintOfSweep(sweep);
  if (!sweep.record || workspace.savedSweep?.fingerprint === fingerprint) return;
  const measurements = await packSweep(sweep.record);
  if (measurements && isWanted()) navigate({ savedSweep: { fingerprint, measurements } });
}

/** Returns the workspace's sweep, and runs it only while the calling component is mounted. */
export function useSweep(): Sweep {
  const sweep = findOrCreateSweep();
  const { isDone } = sweep;
  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(async () => {
      await restoreIfSaved(sweep, () => isWanted);
      if (isWanted) sweep.start();
    }, START_DELAY_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      sweep.pause();
    };
  }, [sweep]);
  useEffect(() => {
    let isWanted = true;
    if (isDone) save(sweep, () => isWanted);
    return () => {
      isWanted = false;
    };
  }, [sweep, isDone, workspace.savedSweep]);
  return sweep;
}
