// The two tick boxes. They stand for an ε-removal and a pushing at the end of the lineage.
import type { SettingValue, Step } from "../../messages/workspace";
import {
  appendStep,
  type Chain,
  changeStep,
  defaultOf,
  isTransformed,
  lastId,
  lineage,
  nameOf,
  newStep,
  operationOf,
} from "./chain";

export const SWITCHES = ["removeEpsilons", "push"] as const;
export type Switch = (typeof SWITCHES)[number];

export function switchSteps(chain: Chain): Partial<Record<Switch, Step>> {
  const isSwitch = ({ operation }: Step) => SWITCHES.some((name) => name === operation);
  const steps = lineage(chain).filter((step) => step.enabled || isSwitch(step));
  const push = steps.at(-1)?.operation === "push" ? steps.pop() : undefined;
  const removeEpsilons = steps.at(-1)?.operation === "removeEpsilons" ? steps.pop() : undefined;
  return { removeEpsilons, push };
}

/** Whether one model and the two tick boxes say all that there is to say. */
export function isSimple(chain: Chain): boolean {
  const switched = Object.values(switchSteps(chain));
  return (
    chain.machines.length === 1 &&
    chain.shown === lastId(chain) &&
    chain.steps.every((step) => switched.includes(step) && step.name === "")
  );
}

export function isSwitchedOn(chain: Chain, name: Switch): boolean {
  return switchSteps(chain)[name]?.enabled ?? false;
}

/** The values of a switch's settings, whether it is on or off. */
export function switchSettings(chain: Chain, name: Switch): Record<string, SettingValue> {
  const given = switchSteps(chain)[name]?.settings;
  return Object.fromEntries(
    operationOf(name).settings.map((setting) => [
      setting.name,
      given?.[setting.name] ?? defaultOf(setting),
    ]),
  );
}

/** A step is added only when there is something to keep in it. */
export function setSwitch(
  chain: Chain,
  name: Switch,
  change: Partial<Pick<Step, "enabled" | "settings">>,
): Chain {
  const { machines, steps, shown } = chain;
  const switched = switchSteps(chain);
  const existing = switched[name];
  const { enabled = existing?.enabled ?? false } = change;
  const settings = { ...existing?.settings, ...change.settings };
  if (existing)
    return { machines, shown, ...changeStep(chain, existing.id, { enabled, settings }) };

  const usual = switchSettings(chain, name);
  const isUsual = Object.entries(settings).every(([setting, value]) => value === usual[setting]);
  if (!enabled && isUsual) return { machines, steps, shown };

  const next = name === "removeEpsilons" ? switched.push : undefined;
  const step = { ...newStep(chain, name, [next?.operands[0] ?? shown]), enabled, settings };
  if (!next) return { machines, ...appendStep(chain, step) };
  const inserted = steps.flatMap((other) =>
    other === next ? [step, { ...next, operands: [step.id] }] : other,
  );
  return { machines, steps: inserted, shown };
}

/** What to call the machine on show in a sentence. */
export function shownInWords(chain: Chain): string {
  if (!isSimple(chain)) return `“${nameOf(chain, chain.shown)}”`;
  return isTransformed(chain) ? "the transformed machine" : "the original machine";
}
