/** Each thread holds a graph of its own, so those of all together are held to this many arcs. */
const ARCS_IN_ALL = 4e7;

/** @internal */
export function threadsFor(cores: number, utterances: number, arcs: number): number {
  return Math.max(1, Math.min(cores, utterances, Math.floor(ARCS_IN_ALL / arcs)));
}
