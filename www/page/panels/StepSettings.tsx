// The controls for an operation's settings, made from its declaration.
import { useSignal } from "@preact/signals";
import type { OperationName, Setting } from "../../../js/generated/catalogue.js";
import type { SettingValue, Step } from "../../messages/workspace";
import { results } from "../engine/results";
import { Check, Segments } from "../widgets/Choice";
import { NumberField, parseNumber, spell } from "../widgets/NumberField";
import { defaultOf, operationOf } from "../workspace/chain";
import { ancestry, commit, edit, workspace } from "../workspace/store";
import { type Switch, setSwitch, switchSettings } from "../workspace/switches";

const NAMES_LISTED = 12;

const RANGES = {
  width: { range: "a number from 0 to ∞", accepts: (value: number) => value >= 0 },
  count: {
    range: "a whole number from 0 up",
    accepts: (value: number) => Number.isInteger(value) && value >= 0,
  },
  finite: { range: "a finite number", accepts: Number.isFinite },
};

type StateWeights = [state: number, weight: number][];

/** From `1: 2.5; 4: ∞`. Nothing if the text is not like that. */
function parseStateWeights(text: string): StateWeights | undefined {
  const entries = text.split(/;|,(?=\s*\d+\s*[:=])/).filter((entry) => entry.trim() !== "");
  const pairs = entries.map((entry): [number, number] => {
    const [, state, weight = ""] = /^\s*(\d+)\s*[:=](.*)$/.exec(entry) ?? [];
    return [Number(state), parseNumber(weight)];
  });
  const isValid = ([state, weight]: [number, number]) =>
    Number.isSafeInteger(state) && weight > Number.NEGATIVE_INFINITY;
  return pairs.every(isValid) ? pairs : undefined;
}

interface FieldProps {
  title: string;
  value: StateWeights;
  onChange(value: StateWeights): void;
}

function StateWeightsField({ title, value, onChange }: FieldProps) {
  const draft = useSignal<{ text: string; over: StateWeights } | null>(null);
  const isTyped = draft.value !== null && draft.value.over.join() === value.join();
  const text = isTyped
    ? (draft.value?.text ?? "")
    : value.map(([state, weight]) => `${state}: ${spell(weight)}`).join("; ");
  const named = ((ancestry.value.keepsModelsStates && results.original?.states) || [])
    .filter(({ id, name }) => name !== String(id))
    .slice(0, NAMES_LISTED);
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
            draft.value = { text, over: parsed ?? value };
            if (parsed) onChange(parsed);
          }}
        />
      </label>
      {named.length > 0 && (
        <span class="hint">{named.map(({ id, name }) => `${name} is ${id}`).join(", ")}</span>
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
  /** The change to the workspace that gives the step these settings. */
  patchFor(settings: Step["settings"]): Parameters<typeof commit>[0];
}

export function StepSettings({ operation, values, patchFor }: Props) {
  const control = (setting: Setting) => {
    const { name, title, form } = setting;
    const value = values[name] ?? defaultOf(setting);
    const patch = (value: SettingValue) => patchFor({ ...values, [name]: value });
    if (form.kind === "flag")
      return (
        <Check key={name} checked={value === true} onChange={(isOn) => commit(patch(isOn))}>
          {title}
        </Check>
      );
    if (form.kind === "choice")
      return (
        <span key={name} class="row">
          {title}
          <Segments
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

/** The settings of the step that a tick box stands for, whether or not it is ticked. */
export function SwitchSettings({ name }: { name: Switch }) {
  return (
    <StepSettings
      operation={name}
      values={switchSettings(workspace, name)}
      patchFor={(settings) => setSwitch(workspace, name, { settings })}
    />
  );
}
