// Runs the search of a test set for its scale and word penalty, and then the sweep of θ with those. The
// results are kept in the workspace, under a fingerprint of everything that they depend on.
import { computed, effect } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { SavedSetMap } from "../../../../messages/workspace";
import { Sweep } from "../../../engine/sweep";
import { frozenInputs, SetTask } from "../../../engine/task-worker";
import { navigate, workspace } from "../../../workspace/store";
import { fingerprintOf } from "../fingerprint";

/** The wait before a search starts, so that a half-typed model starts no worker. */
const START_DELAY_MS = 300;

/** The search finds its own scale, penalty and beam, so those are no part of its fingerprint. */
const fingerprint = computed(() => fingerprintOf(workspace));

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
