import { useSignal } from "@preact/signals";
import type { GraphView } from "../../../js/wasm/tropiscope.js";
import { runTask } from "../engine/client";
import { grouped } from "../widgets/words";
import { navigate, workspace } from "../workspace/store";

const MOST_CENTRES = 12;

export function expand(state: number): void {
  navigate({
    centres: [...workspace.centres.filter((other) => other !== state), state].slice(-MOST_CENTRES),
  });
}

export function partInWords({ states, arcs, numStates, numArcs }: GraphView): string {
  return `${states.length} of ${grouped(numStates)} states and ${arcs.length} of ${grouped(numArcs)} arcs`;
}

/** For a machine too large to draw whole: what is left out, and the way to other parts of it. */
export function PartControls({ graph, home }: { graph: GraphView; home: string }) {
  const isMissing = useSignal(false);
  const search = async (event: SubmitEvent) => {
    event.preventDefault();
    const query = String(new FormData(event.currentTarget as HTMLFormElement).get("query")).trim();
    const state = await runTask("findState", query).catch(() => undefined);
    isMissing.value = state === undefined;
    if (state !== undefined) navigate({ centres: [state] });
  };
  const isAtHome = workspace.centres.length === 0;
  return (
    <form class="row hint part-controls" onSubmit={search}>
      <input
        type="text"
        name="query"
        aria-label="Find a state or a label"
        placeholder="state or label ⏎"
        aria-invalid={isMissing.value}
      />
      <span role="status">
        {isMissing.value
          ? "No state or label has that name."
          : `${partInWords(graph)}${isAtHome ? `, at ${home}` : ""}. Click a state to expand it.`}
      </span>
      {!isAtHome && (
        <button type="button" class="link" onClick={() => navigate({ centres: [] })}>
          Back to {home}
        </button>
      )}
    </form>
  );
}
