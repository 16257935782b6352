// The buttons that add to the workspace's chain, which is its list of machines and of steps. A step
// applies one operation to earlier machines or steps.

import { signal, useSignal } from "@preact/signals";
import { OPERATIONS, type OperationName } from "../../../js/generated/catalogue.js";
import type { Workspace } from "../../messages/workspace";
import { OpenButton } from "../files/OpenButton";
import {
  addMachine,
  appendStep,
  insertStep,
  nameOf,
  newStep,
  operationOf,
  suggestOperands,
} from "../workspace/chain";
import { textSource } from "../workspace/defaults.js";
import { MAX_MACHINES, MAX_STEPS } from "../workspace/schema";
import { chainInfo, commit, model, workspace } from "../workspace/store";
import { TEMPLATES } from "../workspace/templates";

/** The id of the machine or step that was added last, so that its row can start expanded. */
export const lastAddedId = signal<string | null>(null);

/**
 * Returns the workspace change that applies an operation to the selected machine. A step that
 * optimizes an inner part of a decoding graph, such as L ∘ G within T ∘ L ∘ G, is inserted before
 * the steps that use the part, so that its effect on decoding can be measured. Any other step is
 * appended.
 */
function patchAddingStep(name: OperationName): Partial<Workspace> {
  const step = newStep(workspace, name, suggestOperands(workspace, name));
  // Unless its effect is "changes", an operation gives a machine that is equivalent to its operand.
  const isInserted = chainInfo.value.isInnerPart && operationOf(name).effect !== "changes";
  return (isInserted ? insertStep : appendStep)(workspace, step);
}

/** Shows the buttons "Add a machine" and "Add a step", and the choices that each one opens. */
export function ChainAdditions() {
  const openMenu = useSignal<"machine" | "step" | null>(null);
  const close = () => {
    openMenu.value = null;
  };
  const menuButton = (kind: "machine" | "step", isFull: boolean) => (
    <button
      type="button"
      aria-expanded={openMenu.value === kind}
      disabled={isFull}
      onClick={() => {
        openMenu.value = openMenu.value === kind ? null : kind;
      }}
    >
      Add a {kind}
    </button>
  );
  const choiceButton = (label: string, makePatch: () => Partial<Workspace>, title?: string) => (
    <button
      key={label}
      type="button"
      title={title}
      onClick={() => {
        const patch = makePatch();
        // The patch selects the new machine or step, so `shown` is its id.
        lastAddedId.value = patch.shown ?? null;
        // `centres` and `boxStates` are states that the user chose in two panels. Their ids mean
        // nothing in the new machine.
        commit({ ...patch, centres: [], boxStates: [] });
        close();
      }}
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="row">
        {menuButton("machine", workspace.machines.length >= MAX_MACHINES)}
        {menuButton("step", workspace.steps.length >= MAX_STEPS)}
      </div>
      {openMenu.value === "machine" && (
        <div class="row chain-choices">
          {Object.values(TEMPLATES).map(({ title, text }) =>
            choiceButton(title, () => addMachine(workspace, { source: textSource(text) })),
          )}
          {choiceButton(`A copy of ${nameOf(workspace, model.value.id)}`, () =>
            addMachine(workspace, model.value),
          )}
          <OpenButton destination="another machine" onChosen={close}>
            From a file…
          </OpenButton>
        </div>
      )}
      {openMenu.value === "step" && (
        <div class="row chain-choices">
          <p class="hint">Apply to {nameOf(workspace, workspace.shown)}:</p>
          {OPERATIONS.map(({ name, title, summary }) =>
            choiceButton(title, () => patchAddingStep(name), summary),
          )}
        </div>
      )}
    </>
  );
}
