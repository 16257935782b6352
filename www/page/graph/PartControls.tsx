// The controls for a machine that is too large to draw whole. The engine (the worker that runs the
// Rust core) then sends only the neighbourhoods of a few states, which are called centres and are
// saved in `workspace.centres`.
import { useSignal } from "@preact/signals";
import type { GraphView } from "../../../js/wasm/tropiscope.js";
import { runTask } from "../engine/client";
import { formatCount } from "../widgets/format.js";
import { navigate, workspace } from "../workspace/store";

const MAX_CENTRES = 12;

/**
 * Adds the state's neighbourhood to the drawn part. The oldest centre is dropped if there are too
 * many.
 */
export function expandAround(state: number): void {
  navigate({
    centres: [...workspace.centres.filter((other) => other !== state), state].slice(-MAX_CENTRES),
  });
}

/** Returns whether some of the machine's states or arcs are left out of the graph. */
export function isPartial({ states, arcs, numStates, numArcs }: GraphView): boolean {
  return states.length < numStates || arcs.length < numArcs;
}

export function describePart({ states, arcs, numStates, numArcs }: GraphView): string {
  return `${states.length} of ${formatCount(numStates)} states and ${arcs.length} of ${formatCount(numArcs)} arcs`;
}

interface Props {
  graph: GraphView;
  /** The name of the part that is drawn when there are no centres, such as "the start". */
  defaultPartName: string;
}

/** Shows how much of the machine is drawn, and a search field for going to another part. */
export function PartControls({ graph, defaultPartName }: Props) {
  const isNotFound = useSignal(false);
  const search = async (event: SubmitEvent) => {
    event.preventDefault();
    const query = String(new FormData(event.currentTarget as HTMLFormElement).get("query")).trim();
    const state = await runTask("findState", query).catch(() => undefined);
    isNotFound.value = state === undefined;
    if (state !== undefined) navigate({ centres: [state] });
  };
  const isDefaultPart = workspace.centres.length === 0;
  return (
    <form class="row hint part-controls" onSubmit={search}>
      <input
        type="text"
        name="query"
        aria-label="Find a state or a label"
        placeholder="state or label ⏎"
        aria-invalid={isNotFound.value}
      />
      <span role="status">
        {isNotFound.value
          ? "No state or label has that name."
          : `${describePart(graph)}${isDefaultPart ? `, at ${defaultPartName}` : ""}. Click a state to expand it.`}
      </span>
      {!isDefaultPart && (
        <button type="button" class="link" onClick={() => navigate({ centres: [] })}>
          Back to {defaultPartName}
        </button>
      )}
    </form>
  );
}
