// A step that makes new states: its operands and its result. Pointing ties a state to its origins.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Lineage } from "../../../../js/wasm/tropiscope.js";
import type { Step } from "../../../messages/workspace";
import { results } from "../../engine/results";
import { GraphPanel } from "../../graph/GraphPanel";
import { Panel } from "../../panels/Panel";
import { Divider } from "../../widgets/Divider";
import { stateCalled } from "../../widgets/words";
import { nameOf, operationOf } from "../../workspace/chain";
import { ancestry, workspace } from "../../workspace/store";
import { PathsPanel } from "./PathsPanel";

const NAMES_LISTED = 8;

/** A state of an operand, by its place, or of the result. */
type Pointed = { side: number | "result"; state: number };

function isMeant({ state, origins }: Lineage, { side, state: pointed }: Pointed): boolean {
  return side === "result"
    ? state === pointed
    : origins.some(([operand, id]) => operand === side && id === pointed);
}

function listed(names: string[], count = names.length): string {
  const shown = names.slice(0, NAMES_LISTED);
  if (count === 1) return stateCalled(shown[0] ?? "");
  return `states ${shown.join(", ")}${count > shown.length ? ` and ${count - shown.length} more` : ""}`;
}

function describe(step: Step, pointed: Pointed, meant: Lineage[]): string {
  if (pointed.side !== "result")
    return meant.length === 0
      ? "None of the new states that are drawn came from this one."
      : `It goes into the new ${listed(meant.map(({ state }) => String(state)))}.`;
  const { origins = [], count = 0 } = meant[0] ?? {};
  if (count === 0) return `The operation made state ${pointed.state} itself.`;
  const sources = step.operands.flatMap((id, place) => {
    const names = origins.filter(([operand]) => operand === place).map(([, , name]) => name);
    const all = step.operands.length === 1 ? count : names.length;
    return names.length > 0 ? [`${listed(names, all)} of “${nameOf(workspace, id)}”`] : [];
  });
  return `State ${pointed.state} came from ${sources.join(" and ")}.`;
}

/** `children` stand beside the best paths. */
export function DerivationPanels({ step, children }: { step: Step; children: ComponentChildren }) {
  const pointed = useSignal<Pointed | null>(null);
  const view = results.derivation?.id === step.id ? results.derivation : undefined;
  const { summary, effect } = operationOf(step.operation);
  const now = pointed.value;
  const meant = (now && view?.lineages?.filter((lineage) => isMeant(lineage, now))) || [];
  const lightsFor = (side: Pointed["side"]) => {
    const fromLineages = meant.flatMap(({ state, origins }) => {
      if (side === "result") return [state];
      return now?.side === "result"
        ? origins.filter(([operand]) => operand === side).map(([, id]) => id)
        : [];
    });
    const ids = now?.side === side ? [now.state] : fromLineages;
    return { states: new Map(ids.map((id) => [id, "live"])) };
  };
  const pointingIn = (side: Pointed["side"]) => ({
    lights: lightsFor(side),
    onPoint(state: number | undefined) {
      pointed.value = state === undefined ? null : { side, state };
    },
  });
  // Its cheapest paths are all silence.
  const isRecogniser = ancestry.value.recogniser?.graphId === step.id;
  const hasOrigins = view?.lineages?.some(({ count }) => count > 0);
  return (
    <div class="transform-view">
      <div class="operands">
        {step.operands.map((id, place) => (
          <GraphPanel
            key={place}
            id="before"
            title={nameOf(workspace, id)}
            label={step.operands.length > 1 ? `Operand ${place + 1}` : "Before"}
            shows="derivation"
            graph={view?.operands[place]}
            {...pointingIn(place)}
          />
        ))}
      </div>
      {view?.failure ? (
        <Panel id="after" title="After" class="graph-panel">
          <p class="empty">{view.failure}</p>
        </Panel>
      ) : (
        <GraphPanel
          id="after"
          title={nameOf(workspace, step.id)}
          label="After"
          shows="derivation"
          graph={view?.result}
          canRoam
          {...pointingIn("result")}
        />
      )}
      <p class="sentence panel steady">
        {now && view?.result
          ? describe(step, now, meant)
          : `${summary}${hasOrigins ? " Point at a state to see where it came from." : ""}`}
      </p>
      <div class="transform-tables">
        {children}
        {view?.result && !view.isTooLargeForPaths && !isRecogniser && (
          <PathsPanel shows="derivation" paths={view.paths} areChecked={effect !== "changes"} />
        )}
      </div>
      <Divider kind="column" tracks={[1, 2]} span="1 / 2" />
      <Divider kind="row" tracks={[1, 3]} />
    </div>
  );
}
