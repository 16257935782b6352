// The list of machines and steps. The chosen one is what the views show, decode and export.
import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Machine, Step } from "../../messages/workspace";
import { StepSettings } from "../panels/StepSettings";
import { Check, Select } from "../widgets/Choice";
import { IconButton } from "../widgets/IconButton";
import { counted } from "../widgets/words";
import {
  changeMachine,
  changeStep,
  nameOf,
  operationOf,
  removeMachine,
  removeStep,
} from "../workspace/chain";
import { commit, edit, showInChain, workspace } from "../workspace/store";
import { ChainAdditions, justAdded } from "./ChainAdditions";

interface RowProps {
  id: string;
  /** After the name. */
  hint?: string;
  controls?: ComponentChildren;
  isOff?: boolean;
  startsOpen?: boolean;
  /** Its settings, which open under it. */
  children: ComponentChildren;
}

function Row({ id, hint, controls, isOff, startsOpen = false, children }: RowProps) {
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
            onChange={() => showInChain(id)}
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

function NameField({
  value,
  placeholder,
  onChange,
}: {
  value: string;
  placeholder?: string;
  onChange(name: string): void;
}) {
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

function MachineRow({ machine: { id, name } }: { machine: Machine }) {
  const stepsLost = workspace.steps.length - removeMachine(workspace, id).steps.length;
  return (
    <Row id={id}>
      <NameField value={name} onChange={(name) => edit(changeMachine(workspace, id, { name }))} />
      {workspace.machines.length > 1 && (
        <button type="button" class="link" onClick={() => commit(removeMachine(workspace, id))}>
          Remove this machine{stepsLost > 0 && ` and its ${counted(stepsLost, "step")}`}
        </button>
      )}
    </Row>
  );
}

function StepRow({ step, index }: { step: Step; index: number }) {
  const { id, operands, enabled } = step;
  const operation = operationOf(step.operation);
  const change = (patch: Partial<Step>) => changeStep(workspace, id, patch);
  // A select's options are keyed by place, since an id that is a number would be listed first.
  const earlier = [...workspace.machines, ...workspace.steps.slice(0, index)].map(({ id }) => id);
  const options = Object.fromEntries(
    earlier.map((other, place) => [place, nameOf(workspace, other)]),
  );
  const shortName = (operand: string) => {
    const place = workspace.steps.findIndex((other) => other.id === operand);
    // A part's name ends in its file's, which need not be said twice.
    return place < 0
      ? nameOf(workspace, operand).replace(/(?<=.) \(.*\)$/, "")
      : `step ${place + 1}`;
  };
  const hasChoices =
    operands.length > 1 || operation.settings.some(({ isPositional }) => isPositional);
  const needsInput =
    (hasChoices && justAdded.peek() === id) ||
    operation.settings.some(
      ({ name, form }) => form.kind === "stateWeights" && !step.settings[name],
    );
  const toggle = (
    <Check
      label={`Apply ${nameOf(workspace, id)}`}
      checked={enabled}
      onChange={(enabled) => commit(change({ enabled }))}
    >
      <span class="hint">on</span>
    </Check>
  );
  return (
    <Row
      id={id}
      hint={`from ${operands.map(shortName).join(" and ")}`}
      controls={toggle}
      isOff={!enabled}
      startsOpen={needsInput}
    >
      <p class="hint">{operation.summary}</p>
      {operation.operands.map((role, slot) => (
        <Select
          key={role}
          label={operands.length > 1 ? role.charAt(0).toUpperCase() + role.slice(1) : "From"}
          value={String(earlier.indexOf(operands[slot] ?? ""))}
          options={options}
          onChange={(place) =>
            commit(change({ operands: operands.with(slot, earlier[Number(place)] ?? "") }))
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
    </Row>
  );
}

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
