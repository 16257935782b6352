// The sidebar's editor for the workspace's chain: its machines, and then its steps, each of which
// applies one operation to earlier machines or steps. The selected row (`workspace.shown`) is the
// machine that the views draw, decode and export.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Machine, Step } from "../../messages/workspace";
import { StepSettings } from "../panels/StepSettings";
import { Checkbox, Select } from "../widgets/Choice";
import { pluralize } from "../widgets/format";
import { IconButton } from "../widgets/IconButton";
import {
  changeMachine,
  changeStep,
  nameOf,
  operationOf,
  removeMachine,
  removeStep,
} from "../workspace/chain";
import { commit, edit, showMachine, workspace } from "../workspace/store";
import { ChainAdditions, lastAddedId } from "./ChainAdditions";

interface RowProps {
  /** The id of the machine or step. */
  id: string;
  /** Secondary text to show after the name. */
  hint?: string;
  /** Controls to show in the row even while it is collapsed. */
  controls?: ComponentChildren;
  /** Whether the row is a disabled step. */
  isOff?: boolean;
  startsOpen?: boolean;
  /** The row's settings, which appear under it when it is expanded. */
  children: ComponentChildren;
}

/** Shows one machine or step: a radio button that selects it, and a button that expands it. */
function ChainRow({ id, hint, controls, isOff, startsOpen = false, children }: RowProps) {
  const isOpen = useSignal(startsOpen);
  const name = nameOf(workspace, id);
  return (
    <li class={[id === workspace.shown && "shown", isOff && "off"].filter(Boolean).join(" ")}>
      <div class="chain-row">
        <label class="check">
          <input
            type="radio"
            name="shown"
            aria-label={name}
            checked={id === workspace.shown}
            onChange={() => showMachine(id)}
          />
          <span>
            {name} {hint && <span class="hint">{hint}</span>}
          </span>
        </label>
        {controls}
        <IconButton
          icon="edit"
          label={`Change ${name}`}
          expanded={isOpen.value}
          onClick={() => {
            isOpen.value = !isOpen.value;
          }}
        />
      </div>
      {isOpen.value && <div class="chain-details">{children}</div>}
    </li>
  );
}

interface NameFieldProps {
  value: string;
  placeholder?: string;
  onChange(name: string): void;
}

/** Shows the text field that renames a machine or a step. */
function NameField({ value, placeholder, onChange }: NameFieldProps) {
  return (
    <label class="field wide">
      Name
      <input
        type="text"
        autocomplete="off"
        value={value}
        placeholder={placeholder}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

/** Shows a machine's row. Removing the machine also removes the steps that depend on it. */
function MachineRow({ machine: { id, name } }: { machine: Machine }) {
  const numDependentSteps = workspace.steps.length - removeMachine(workspace, id).steps.length;
  return (
    <ChainRow id={id}>
      <NameField value={name} onChange={(name) => edit(changeMachine(workspace, id, { name }))} />
      {workspace.machines.length > 1 && (
        <button type="button" class="link" onClick={() => commit(removeMachine(workspace, id))}>
          Remove this machine
          {numDependentSteps > 0 && ` and its ${pluralize(numDependentSteps, "step")}`}
        </button>
      )}
    </ChainRow>
  );
}

/** Shows a step's row, with its operands and settings. `index` is its position among the steps. */
function StepRow({ step, index }: { step: Step; index: number }) {
  const { id, operands, enabled } = step;
  const operation = operationOf(step.operation);
  const change = (patch: Partial<Step>) => changeStep(workspace, id, patch);
  // A step can take any machine or earlier step as an operand. The menu's options are keyed by
  // index, because JavaScript would move an id that looks like a number to the front.
  const candidateIds = [...workspace.machines, ...workspace.steps.slice(0, index)].map(
    ({ id }) => id,
  );
  const options = Object.fromEntries(
    candidateIds.map((other, position) => [position, nameOf(workspace, other)]),
  );
  const shortName = (operand: string) => {
    const position = workspace.steps.findIndex((other) => other.id === operand);
    // An opened machine's name ends in its file's name in brackets, which is left out here.
    return position < 0
      ? nameOf(workspace, operand).replace(/(?<=.) \(.*\)$/, "")
      : `step ${position + 1}`;
  };
  // A row starts expanded if the step is new and has a second operand or a main setting to choose,
  // or if it still lacks its per-state weights. A main setting is one that the package's method
  // takes as a positional argument.
  const hasChoices =
    operands.length > 1 || operation.settings.some(({ isPositional }) => isPositional);
  const needsInput =
    (hasChoices && lastAddedId.peek() === id) ||
    operation.settings.some(
      ({ name, form }) => form.kind === "stateWeights" && !step.settings[name],
    );
  const toggle = (
    <Checkbox
      label={`Apply ${nameOf(workspace, id)}`}
      checked={enabled}
      onChange={(enabled) => commit(change({ enabled }))}
    >
      <span class="hint">on</span>
    </Checkbox>
  );
  return (
    <ChainRow
      id={id}
      hint={`from ${operands.map(shortName).join(" and ")}`}
      controls={toggle}
      isOff={!enabled}
      startsOpen={needsInput}
    >
      <p class="hint">{operation.summary}</p>
      {operation.operands.map((role, operandIndex) => (
        <Select
          key={role}
          label={operands.length > 1 ? role.charAt(0).toUpperCase() + role.slice(1) : "From"}
          value={String(candidateIds.indexOf(operands[operandIndex] ?? ""))}
          options={options}
          onChange={(position) =>
            commit(
              change({
                operands: operands.with(operandIndex, candidateIds[Number(position)] ?? ""),
              }),
            )
          }
        />
      ))}
      <StepSettings
        operation={step.operation}
        values={step.settings}
        patchFor={(settings) => change({ settings })}
      />
      <NameField
        value={step.name}
        placeholder={operation.title}
        onChange={(name) => edit(change({ name }))}
      />
      <button type="button" class="link" onClick={() => commit(removeStep(workspace, id))}>
        Remove this step
      </button>
    </ChainRow>
  );
}

/** Shows a row for each machine and step, and the buttons that add more. */
export function ChainEditor() {
  return (
    <>
      <ul>
        {workspace.machines.map((machine) => (
          <MachineRow key={machine.id} machine={machine} />
        ))}
        {workspace.steps.map((step, index) => (
          <StepRow key={step.id} step={step} index={index} />
        ))}
      </ul>
      <ChainAdditions />
    </>
  );
}
