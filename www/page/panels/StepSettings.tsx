// The controls for the settings of a step, which is one operation (such as pushing or
// determinization) in the workspace's chain. They are generated from the operation's declaration in
// the Rust crate.
import { useSignal } from "@preact/signals";
import type { OperationName, Setting } from "../../../js/generated/catalogue.js";
import type { SettingValue, Step } from "../../messages/workspace";
import { results } from "../engine/results";
import { Checkbox, SegmentedControl } from "../widgets/Choice";
import { formatNumber, parseNumber } from "../widgets/format";
import { NumberField } from "../widgets/NumberField";
import { defaultValueOf, operationOf } from "../workspace/chain";
import { chainInfo, commit, edit, workspace } from "../workspace/store";
import { type Switch, setSwitch, switchSettings } from "../workspace/switches";

/** The most states whose numbers are listed beside their names, as a hint. */
const MAX_NAMES_LISTED = 12;

/** The validation for each kind of numeric setting. `width` is a beam width. */
const RANGES = {
  width: { range: "a number from 0 to ∞", accepts: (value: number) => value >= 0 },
  count: {
    range: "a whole number from 0 up",
    accepts: (value: number) => Number.isInteger(value) && value >= 0,
  },
  finite: { range: "a finite number", accepts: Number.isFinite },
};

type StateWeights = [state: number, weight: number][];

/** Parses text like `1: 2.5; 4: ∞`, and returns `undefined` if it is invalid. */
function parseStateWeights(text: string): StateWeights | undefined {
  // A comma separates entries only before `state:`, since it can also be a decimal comma.
  const entries = text.split(/;|,(?=\s*\d+\s*[:=])/).filter((entry) => entry.trim() !== "");
  const pairs = entries.map((entry): [number, number] => {
    const [, state, weight = ""] = /^\s*(\d+)\s*[:=](.*)$/.exec(entry) ?? [];
    return [Number(state), parseNumber(weight)];
  });
  // The comparison rejects NaN as well as −∞.
  const isValid = ([state, weight]: [number, number]) =>
    Number.isSafeInteger(state) && weight > Number.NEGATIVE_INFINITY;
  return pairs.every(isValid) ? pairs : undefined;
}

interface FieldProps {
  title: string;
  value: StateWeights;
  onChange(value: StateWeights): void;
}

/** Shows a text field for a weight per state, such as the potentials for reweighting. */
function StateWeightsField({ title, value, onChange }: FieldProps) {
  // The text as typed, which is shown for as long as the setting still equals `forValue`.
  const draft = useSignal<{ text: string; forValue: StateWeights } | null>(null);
  const showsDraft = draft.value !== null && draft.value.forValue.join() === value.join();
  const text = showsDraft
    ? (draft.value?.text ?? "")
    : value.map(([state, weight]) => `${state}: ${formatNumber(weight)}`).join("; ");
  // The names come from the machine that the user wrote, so they apply only if its ids are kept.
  const modelStates = chainInfo.value.keepsModelStateIds ? results.modelGraph?.states : undefined;
  const namedStates = (modelStates ?? [])
    .filter(({ id, name }) => name !== String(id))
    .slice(0, MAX_NAMES_LISTED);
  const isValid = parseStateWeights(text) !== undefined;
  return (
    <div class="row">
      <label class="field wide">
        {title}
        <input
          type="text"
          autocomplete="off"
          placeholder="state: weight; 1: 2.5"
          aria-invalid={!isValid}
          value={text}
          onInput={({ currentTarget: { value: text } }) => {
            const parsed = parseStateWeights(text);
            draft.value = { text, forValue: parsed ?? value };
            if (parsed) onChange(parsed);
          }}
        />
      </label>
      {namedStates.length > 0 && (
        <span class="hint">{namedStates.map(({ id, name }) => `${name} is ${id}`).join(", ")}</span>
      )}
      {!isValid && (
        <span class="field-error">Write a state's number and its weight, like 1: 2.5; 4: −1</span>
      )}
    </div>
  );
}

interface Props {
  operation: OperationName;
  values: Step["settings"];
  /** Returns the change to the workspace that gives the step these settings. */
  patchFor(settings: Step["settings"]): Parameters<typeof commit>[0];
}

/**
 * Shows a control for each of the operation's settings. A click is an undo step of its own
 * (`commit`), whereas the keystrokes in a field are undone together (`edit`).
 */
export function StepSettings({ operation, values, patchFor }: Props) {
  const control = (setting: Setting) => {
    const { name, title, form } = setting;
    const value = values[name] ?? defaultValueOf(setting);
    const patch = (value: SettingValue) => patchFor({ ...values, [name]: value });
    if (form.kind === "flag")
      return (
        <Checkbox key={name} checked={value === true} onChange={(isOn) => commit(patch(isOn))}>
          {title}
        </Checkbox>
      );
    if (form.kind === "choice")
      return (
        <span key={name} class="row">
          {title}
          <SegmentedControl
            label={title}
            value={String(value)}
            options={Object.fromEntries(form.options)}
            onChange={(option) => commit(patch(option))}
          />
        </span>
      );
    if (form.kind === "number")
      return (
        <span key={name} class="row">
          {title}
          <NumberField
            label={title}
            value={Number(value)}
            {...RANGES[form.range]}
            onChange={(number) => edit(patch(number))}
          />
        </span>
      );
    return (
      <StateWeightsField
        key={name}
        title={title}
        value={value as StateWeights}
        onChange={(weights) => edit(patch(weights))}
      />
    );
  };
  return <>{operationOf(operation).settings.map(control)}</>;
}

/**
 * Shows the settings of a switch, which is a step that a checkbox turns on and off. The settings
 * can be changed even while the step is off.
 */
export function SwitchSettings({ name }: { name: Switch }) {
  return (
    <StepSettings
      operation={name}
      values={switchSettings(workspace, name)}
      patchFor={(settings) => setSwitch(workspace, name, { settings })}
    />
  );
}
