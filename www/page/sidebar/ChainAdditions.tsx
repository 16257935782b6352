import { signal, useSignal } from "@preact/signals";
import { OPERATIONS, type OperationName } from "../../../js/generated/catalogue.js";
import type { Workspace } from "../../messages/workspace";
import { OpenButton } from "../files/OpenButton";
import { typed } from "../workspace/blank";
import {
  addMachine,
  appendStep,
  insertStep,
  likelyOperands,
  nameOf,
  newStep,
  operationOf,
} from "../workspace/chain";
import { MOST_MACHINES, MOST_STEPS } from "../workspace/schema";
import { ancestry, commit, model, workspace } from "../workspace/store";
import { TEMPLATES } from "../workspace/templates";

/** The id of the machine or step that was last added here. */
export const justAdded = signal<string | null>(null);

/** A step that reshapes a recogniser's inner part goes into the recogniser, where it can be measured. */
function addStep(name: OperationName): Partial<Workspace> {
  const step = newStep(workspace, name, likelyOperands(workspace, name));
  const goesInside = ancestry.value.isInnerPart && operationOf(name).effect !== "changes";
  return (goesInside ? insertStep : appendStep)(workspace, step);
}

/** The two buttons under the list, and the choices that each opens. */
export function ChainAdditions() {
  const adding = useSignal<"machine" | "step" | null>(null);
  const close = () => {
    adding.value = null;
  };
  const opener = (what: "machine" | "step", isFull: boolean) => (
    <button
      type="button"
      aria-expanded={adding.value === what}
      disabled={isFull}
      onClick={() => {
        adding.value = adding.value === what ? null : what;
      }}
    >
      Add a {what}
    </button>
  );
  const choice = (label: string, patch: () => Partial<Workspace>, title?: string) => (
    <button
      key={label}
      type="button"
      title={title}
      onClick={() => {
        const added = patch();
        justAdded.value = added.shown ?? null;
        commit({ ...added, centres: [], boxStates: [] });
        close();
      }}
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="row">
        {opener("machine", workspace.machines.length >= MOST_MACHINES)}
        {opener("step", workspace.steps.length >= MOST_STEPS)}
      </div>
      {adding.value === "machine" && (
        <div class="row chain-choices">
          {Object.values(TEMPLATES).map(({ title, text }) =>
            choice(title, () => addMachine(workspace, { source: typed(text) })),
          )}
          {choice(`A copy of ${nameOf(workspace, model.value.id)}`, () =>
            addMachine(workspace, model.value),
          )}
          <OpenButton destination="another machine" onChosen={close}>
            From a file…
          </OpenButton>
        </div>
      )}
      {adding.value === "step" && (
        <div class="row chain-choices">
          <p class="hint">Apply to {nameOf(workspace, workspace.shown)}:</p>
          {OPERATIONS.map(({ name, title, summary }) =>
            choice(title, () => addStep(name), summary),
          )}
        </div>
      )}
    </>
  );
}
