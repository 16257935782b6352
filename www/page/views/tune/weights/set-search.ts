// Runs the search of a test set for its scale and word penalty, and then the sweep of θ with those. The
// results are kept in the workspace, under a fingerprint of everything that they depend on.
import { computed, effect } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { SavedSetMap } from "../../../../messages/workspace";
import { Sweep } from "../../../engine/sweep";
import { frozenInputs, SetTask } from "../../../engine/task-worker";
import { decodableIdOf } from "../../../workspace/chain-info";
import { navigate, workspace } from "../../../workspace/store";

/** The wait before a search starts, so that a half-typed model starts no worker. */
const START_DELAY_MS = 300;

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

/** Replaces a file's bytes by their hash in JSON. */
function withHashedBytes(_: string, value: unknown): unknown {
  if (!(value instanceof Uint8Array)) return value;
  const hash = byteHashes.get(value) ?? hashOf(value.length, (index) => value[index] ?? 0);
  byteHashes.set(value, hash);
  return hash;
}

/** Returns an object's fields in alphabetical order, which does not depend on how the work was stored. */
function withSortedFields(key: string, value: unknown): unknown {
  const plain = withHashedBytes(key, value);
  if (typeof plain !== "object" || plain === null || Array.isArray(plain)) return plain;
  return Object.fromEntries(Object.entries(plain).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The fingerprint of the model and the test set. The search finds its own scale, penalty and beam. */
const fingerprint = computed(() => {
  const { scores, scoreKind, isKindPerFile, transposed, lengths, transcripts, scoring } = workspace;
  const machines = workspace.machines.map(
    ({ name: _name, positions: _positions, ...spec }) => spec,
  );
  const steps = workspace.steps.map(({ name: _name, ...step }) => step);
  const fields = [
    machines,
    steps,
    decodableIdOf(workspace),
    scores,
    scoreKind,
    isKindPerFile,
    transposed,
    lengths,
    transcripts,
    scoring,
  ];
  const text = JSON.stringify(fields, withSortedFields);
  return hashOf(text.length, (index) => text.charCodeAt(index));
});

/** One search, over a fixed copy of the engine's inputs. */
class SetSearch {
  readonly weights = new SetTask("mapTestSet", frozenInputs());
  /** The sweep of θ, which exists once the weights are known. */
  readonly thetas = computed(() => {
    const { scale, wordPenalty } = this.weights.result.value?.tuning ?? {};
    if (scale === undefined || wordPenalty === undefined) return undefined;
    const defaults = { theta: null, kappa: null, triedValues: {}, reference: null, curves: [] };
    return new Sweep({ ...this.weights.inputs, ...defaults, varied: "theta", scale, wordPenalty });
  });
  /** The results so far. */
  readonly results = computed((): SavedSetMap | undefined => {
    const [map, sweep] = [this.weights.result.value, this.thetas.value];
    if (!map || !sweep?.isDone) return map && { fingerprint: this.fingerprint, map, beam: null };
    const { value: theta, rule } = sweep.summary.value?.curves[0]?.recommendation ?? {};
    const kappa = sweep.plan.value?.kappa ?? Number.POSITIVE_INFINITY;
    const beam = {
      theta: theta ?? null,
      kappa: Number.isFinite(kappa) ? kappa : null,
      rule: rule ?? "",
    };
    return { fingerprint: this.fingerprint, map, beam };
  });

  constructor(
    readonly fingerprint: string,
    saved: SavedSetMap | undefined,
  ) {
    this.weights.result.value = saved?.map;
  }
}

/** The latest search. It outlives the lab, so that an undo or a visit to another tab loses no result. */
let latest: SetSearch | undefined;

/**
 * Returns the results for the workspace, and the search that is finding any that are missing. The search runs
 * only while the calling component is mounted.
 */
export function useSetSearch(): { results: SavedSetMap | undefined; search: SetSearch } {
  const saved = workspace.setMap?.fingerprint === fingerprint.value ? workspace.setMap : undefined;
  if (latest?.fingerprint !== fingerprint.value) {
    latest?.thetas.peek()?.free();
    latest = new SetSearch(fingerprint.value, saved);
  }
  const search = latest;
  const isComplete = Boolean(saved?.beam);
  useEffect(() => {
    if (isComplete) return;
    const timer = setTimeout(() => search.weights.start(), START_DELAY_MS);
    const endSweeping = effect(
      () => search.thetas.value && queueMicrotask(() => search.thetas.peek()?.start()),
    );
    return () => {
      clearTimeout(timer);
      endSweeping();
      search.weights.stop();
      search.thetas.peek()?.pause();
    };
  }, [search, isComplete]);
  const results = isComplete ? saved : search.results.value;
  const isUnsaved = results !== undefined && (!saved || (results.beam !== null && !isComplete));
  useEffect(() => {
    if (isUnsaved && results.fingerprint === fingerprint.peek()) navigate({ setMap: results });
  }, [isUnsaved, results]);
  return { results, search };
}
