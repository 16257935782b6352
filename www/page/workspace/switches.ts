// The two switches are the page's tick boxes for ε-removal and weight pushing. They have no state
// of their own: they stand for an ε-removal step and then a pushing step at the end of the steps
// that lead to the shown machine (the machine or step that the user has selected).
import type { SettingValue, Step } from "../../messages/workspace";
import {
  appendStep,
  type Chain,
  changeStep,
  defaultValueOf,
  isTransformed,
  lastId,
  nameOf,
  newStep,
  operationOf,
  stepsToShown,
} from "./chain";

/** The switches, each named after the operation that it applies. */
export const SWITCHES = ["removeEpsilons", "push"] as const;
export type Switch = (typeof SWITCHES)[number];

/** Returns the step, enabled or not, that each switch stands for, if the chain has one. */
export function switchSteps(chain: Chain): Partial<Record<Switch, Step>> {
  const isSwitch = ({ operation }: Step) => SWITCHES.some((name) => name === operation);
  // Disabled steps of other operations do nothing, so they are skipped.
  const steps = stepsToShown(chain).filter((step) => step.enabled || isSwitch(step));
  const push = steps.at(-1)?.operation === "push" ? steps.pop() : undefined;
  const removeEpsilons = steps.at(-1)?.operation === "removeEpsilons" ? steps.pop() : undefined;
  return { removeEpsilons, push };
}

/** Returns whether the chain is just one machine and the switches' steps, with the last shown. */
export function isSimpleChain(chain: Chain): boolean {
  const stepsBySwitch = Object.values(switchSteps(chain));
  return (
    chain.machines.length === 1 &&
    chain.shown === lastId(chain) &&
    chain.steps.every((step) => stepsBySwitch.includes(step) && step.name === "")
  );
}

export function isSwitchedOn(chain: Chain, name: Switch): boolean {
  return switchSteps(chain)[name]?.enabled ?? false;
}

/** Returns the values of a switch's settings, with defaults, whether it is on or off. */
export function switchSettings(chain: Chain, name: Switch): Record<string, SettingValue> {
  const stepSettings = switchSteps(chain)[name]?.settings;
  return Object.fromEntries(
    operationOf(name).settings.map((setting) => [
      setting.name,
      stepSettings?.[setting.name] ?? defaultValueOf(setting),
    ]),
  );
}

/**
 * Returns the chain with a switch turned on or off, or with its settings changed. A step is added
 * only if the switch is on or a setting differs from its default.
 */
export function setSwitch(
  chain: Chain,
  name: Switch,
  change: Partial<Pick<Step, "enabled" | "settings">>,
): Chain {
  const { machines, steps, shown } = chain;
  const stepsBySwitch = switchSteps(chain);
  const existing = stepsBySwitch[name];
  const { enabled = existing?.enabled ?? false } = change;
  const settings = { ...existing?.settings, ...change.settings };
  if (existing)
    return { machines, shown, ...changeStep(chain, existing.id, { enabled, settings }) };

  // The switch has no step yet, so its current settings are the defaults.
  const defaults = switchSettings(chain, name);
  const hasDefaults = Object.entries(settings).every(
    ([setting, value]) => value === defaults[setting],
  );
  if (!enabled && hasDefaults) return { machines, steps, shown };

  // A new ε-removal goes before an existing pushing step.
  const laterStep = name === "removeEpsilons" ? stepsBySwitch.push : undefined;
  const step = { ...newStep(chain, name, [laterStep?.operands[0] ?? shown]), enabled, settings };
  if (!laterStep) return { machines, ...appendStep(chain, step) };
  const inserted = steps.flatMap((other) =>
    other === laterStep ? [step, { ...laterStep, operands: [step.id] }] : other,
  );
  return { machines, steps: inserted, shown };
}

/** Returns a phrase that names the shown machine in a sentence. */
export function describeShownMachine(chain: Chain): string {
  if (!isSimpleChain(chain)) return `“${nameOf(chain, chain.shown)}”`;
  return isTransformed(chain) ? "the transformed machine" : "the original machine";
}
