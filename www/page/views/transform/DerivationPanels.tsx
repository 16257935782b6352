// The Transform tab's panels for a derivation: a step of the workspace whose operation makes new
// states, such as composition or determinization. The panels draw the operands and the result. The
// engine records each result state's origins, the operand states that it stands for, so hovering
// over a state highlights the related states in the other graphs.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { StateOrigins } from "../../../../js/wasm/tropiscope.js";
import type { Step } from "../../../messages/workspace";
import { results } from "../../engine/results";
import { GraphPanel } from "../../graph/GraphPanel";
import { Panel } from "../../panels/Panel";
import { Divider } from "../../widgets/Divider";
import { formatStateName } from "../../widgets/format.js";
import { nameOf, operationOf } from "../../workspace/chain";
import { chainInfo, workspace } from "../../workspace/store";
import { PathsPanel } from "./PathsPanel";

/** The most state names that a sentence lists. */
const MAX_NAMES_LISTED = 8;

/** The state under the pointer. `graph` is an operand's index, or the result. */
type HoveredState = { graph: number | "result"; state: number };

/** Returns whether the hovered state is this result state or one of its origins. */
function involves(
  { state, origins }: StateOrigins,
  { graph, state: hoveredId }: HoveredState,
): boolean {
  return graph === "result"
    ? state === hoveredId
    : origins.some(([operand, id]) => operand === graph && id === hoveredId);
}

/** Formats states as "states 1, 2 and 5 more". `count` includes any that `names` omits. */
function formatStates(names: string[], count = names.length): string {
  const listedNames = names.slice(0, MAX_NAMES_LISTED);
  if (count === 1) return formatStateName(listedNames[0] ?? "");
  return `states ${listedNames.join(", ")}${count > listedNames.length ? ` and ${count - listedNames.length} more` : ""}`;
}

/** Returns a sentence that says which states the hovered state came from, or went into. */
function describeOrigins(step: Step, hovered: HoveredState, related: StateOrigins[]): string {
  if (hovered.graph !== "result")
    return related.length === 0
      ? "None of the new states that are drawn came from this one."
      : `It goes into the new ${formatStates(related.map(({ state }) => String(state)))}.`;
  // `origins` lists only the first origins, each as [operand index, state id, state name]. `count`
  // is the number of all of them.
  const { origins = [], count = 0 } = related[0] ?? {};
  if (count === 0) return `The operation made state ${hovered.state} itself.`;
  const sources = step.operands.flatMap((id, index) => {
    const names = origins.filter(([operand]) => operand === index).map(([, , name]) => name);
    const total = step.operands.length === 1 ? count : names.length;
    return names.length > 0 ? [`${formatStates(names, total)} of “${nameOf(workspace, id)}”`] : [];
  });
  return `State ${hovered.state} came from ${sources.join(" and ")}.`;
}

/**
 * Shows the graphs of a step's operands and result, a caption, and the result's best paths.
 * `children` are placed beside the best paths.
 */
export function DerivationPanels({ step, children }: { step: Step; children: ComponentChildren }) {
  const hoveredState = useSignal<HoveredState | null>(null);
  const derivation = results.derivation?.id === step.id ? results.derivation : undefined;
  const { summary, effect } = operationOf(step.operation);
  const hovered = hoveredState.value;
  const related =
    (hovered && derivation?.stateOrigins?.filter((record) => involves(record, hovered))) || [];
  const highlightedStates = (graph: HoveredState["graph"]): number[] => {
    if (hovered?.graph === graph) return [hovered.state];
    if (graph === "result") return related.map(({ state }) => state);
    if (hovered?.graph !== "result") return [];
    return related.flatMap(({ origins }) =>
      origins.filter(([operand]) => operand === graph).map(([, id]) => id),
    );
  };
  const hoverProps = (graph: HoveredState["graph"]) => ({
    // "live" is the CSS class of a decode's survivors, which serves here as a plain highlight.
    highlights: { states: new Map(highlightedStates(graph).map((id) => [id, "live"])) },
    onPoint(state: number | undefined) {
      hoveredState.value = state === undefined ? null : { graph, state };
    },
  });
  // A speech decoding graph, such as T ∘ L ∘ G, gets no table of best paths, because they are all
  // silence.
  const isRecogniser = chainInfo.value.recogniser?.graphId === step.id;
  // Every effect but "changes" promises that each string pair keeps its weight.
  const preservesWeights = effect !== "changes";
  const hasOrigins = derivation?.stateOrigins?.some(({ count }) => count > 0);
  return (
    <div class="transform-view">
      <div class="operands">
        {step.operands.map((id, index) => (
          <GraphPanel
            key={index}
            id="before"
            title={nameOf(workspace, id)}
            label={step.operands.length > 1 ? `Operand ${index + 1}` : "Before"}
            resultName="derivation"
            graph={derivation?.operands[index]}
            {...hoverProps(index)}
          />
        ))}
      </div>
      {derivation?.failure ? (
        <Panel id="after" title="After" class="graph-panel">
          <p class="empty">{derivation.failure}</p>
        </Panel>
      ) : (
        <GraphPanel
          id="after"
          title={nameOf(workspace, step.id)}
          label="After"
          resultName="derivation"
          graph={derivation?.result}
          isExplorable
          {...hoverProps("result")}
        />
      )}
      <p class="sentence panel steady">
        {hovered && derivation?.result
          ? describeOrigins(step, hovered, related)
          : `${summary}${hasOrigins ? " Point at a state to see where it came from." : ""}`}
      </p>
      <div class="transform-tables">
        {children}
        {derivation?.result && !derivation.isTooLargeForPaths && !isRecogniser && (
          <PathsPanel
            resultName="derivation"
            paths={derivation.paths}
            comparesCosts={preservesWeights}
          />
        )}
      </div>
      <Divider kind="column" tracks={[1, 2]} span="1 / 2" />
      <Divider kind="row" tracks={[1, 3]} />
    </div>
  );
}
