// Names and describes pruning configurations for the user. θ is the beam and κ is max-active. A
// controller is a rule that adapts θ from frame to frame.
//
// `CONTROLLERS`, which is generated from the Rust core, has two sets of values for each kind of
// controller. `defaults` lists every setting with the value that applies if it is left out.
// `suggestion` is what the page fills in when the user picks that kind. They differ only for
// "active", whose defaults (from 0 to ∞ survivors) would have no effect.
import { CONTROLLERS } from "../../../js/generated/catalogue.js";
import type { ControllerKind, ControllerOptions } from "../../../js/wasm/tropiscope.js";
import type { PinnedConfiguration, Workspace } from "../../messages/workspace";
import { formatNumber, pluralize } from "../widgets/format";
import { isSwitchedOn } from "./switches";

/** The name of one of a controller's numeric settings. */
export type ControllerSetting = Exclude<keyof ControllerOptions, "kind">;

/** The props that make a `NumberField` accept only valid beams. */
export const THETA_RANGE = {
  range: "a number from 0 to ∞",
  accepts: (theta: number) => theta >= 0,
};

/**
 * Each controller's name, and a phrase that says what it does. ν is Theodosis and Maragos's measure
 * of the room that a frame's survivors have below the pruning threshold.
 */
export const CONTROLLER_TEXTS: Record<ControllerKind, { name: string; idea: string }> = {
  "hold-nu": { name: "Hold ν", idea: "searches each frame for the θ that keeps ν at a target" },
  surprise: {
    name: "Follow surprise",
    idea: "widens θ when the entropy rises above its running mean",
  },
  "keep-mass": {
    name: "Keep mass",
    idea: "takes the least θ that keeps a share of the probability",
  },
  active: { name: "Min and max active", idea: "moves θ to keep the survivor count in a range" },
};

/** The label of each setting. docs/tuning.md gives their meanings. */
export const SETTING_NAMES: Record<ControllerSetting, string> = {
  target: "Target",
  stiffness: "Stiffness",
  gain: "Gain",
  relax: "Relaxation",
  share: "Share",
  minActive: "Min active",
  maxActive: "Max active",
  minTheta: "Least θ",
  maxTheta: "Greatest θ",
};

/** Returns the defaults and the suggestion for a kind of controller. */
const catalogueEntryOf = (kind: ControllerKind) =>
  CONTROLLERS.find(({ defaults }) => defaults.kind === kind);

/** Returns the settings that a newly chosen controller of this kind starts with. */
export function suggestedController(kind: ControllerKind): ControllerOptions {
  return catalogueEntryOf(kind)?.suggestion ?? { kind };
}

/** Returns each setting of the controller, with the default for any that is not set. */
export function controllerSettingsOf(controller: ControllerOptions): [ControllerSetting, number][] {
  const { kind: _, ...defaults } = catalogueEntryOf(controller.kind)?.defaults ?? controller;
  const entries = Object.entries(defaults) as [ControllerSetting, number][];
  return entries.map(([setting, defaultValue]) => [setting, controller[setting] ?? defaultValue]);
}

/**
 * Returns the workspace's pruning settings, in the form in which the user can pin them (keep them
 * for comparison). They include whether the machine is pushed, because pushing changes what a beam
 * prunes. The page's switch (tick box) for pushing decides that.
 */
export function configurationOf(workspace: Workspace): PinnedConfiguration {
  const { theta, kappa, schedule, controller } = workspace;
  return { theta, kappa, schedule, controller, push: isSwitchedOn(workspace, "push") };
}

/** Returns the controller's name and settings, without its bounds on θ. */
function describeController(controller: ControllerOptions): string {
  const values = controllerSettingsOf(controller)
    .filter(([setting]) => !setting.endsWith("Theta"))
    .map(([setting, value]) => `${SETTING_NAMES[setting].toLowerCase()} ${formatNumber(value)}`);
  return `${CONTROLLER_TEXTS[controller.kind].name} (${values.join(", ")})`;
}

/** Returns a summary of a configuration, such as "θ = 5, κ = 100, pushed". */
export function describePinnedConfiguration({
  theta,
  kappa,
  schedule,
  controller,
  push,
}: PinnedConfiguration): string {
  return [
    controller && describeController(controller),
    // The "keep-mass" controller does not start from the workspace's θ.
    controller?.kind !== "keep-mass" && `θ = ${formatNumber(theta ?? Number.POSITIVE_INFINITY)}`,
    kappa !== null && `κ = ${kappa}`,
    // The schedule lists the frames that have a θ of their own.
    schedule.length > 0 && `${pluralize(schedule.length, "frame")} set apart`,
    push && "pushed",
  ]
    .filter(Boolean)
    .join(", ");
}
