// Ways of pruning, in words. Their settings and defaults come from the core.
import { CONTROLLERS } from "../../../js/generated/catalogue.js";
import type { ControllerKind, ControllerOptions } from "../../../js/wasm/tropiscope.js";
import type { Pin, Workspace } from "../../messages/workspace";
import { spell } from "../widgets/NumberField";
import { counted } from "../widgets/words";
import { isSwitchedOn } from "./switches";

export type Setting = Exclude<keyof ControllerOptions, "kind">;

export const THETA_RANGE = {
  range: "a number from 0 to ∞",
  accepts: (theta: number) => theta >= 0,
};

export const CONTROLLER_WORDS: Record<ControllerKind, { name: string; idea: string }> = {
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

export const SETTING_NAMES: Record<Setting, string> = {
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

const declared = (kind: ControllerKind) =>
  CONTROLLERS.find(({ defaults }) => defaults.kind === kind);

export function controllerOf(kind: ControllerKind): ControllerOptions {
  return declared(kind)?.suggestion ?? { kind };
}

/** Each setting that the controller's kind has, with the value that the engine will use. */
export function settingsOf(controller: ControllerOptions): [Setting, number][] {
  const { kind: _, ...defaults } = declared(controller.kind)?.defaults ?? controller;
  const entries = Object.entries(defaults) as [Setting, number][];
  return entries.map(([setting, usual]) => [setting, controller[setting] ?? usual]);
}

export function pinOf(workspace: Workspace): Pin {
  const { theta, kappa, schedule, controller } = workspace;
  return { theta, kappa, schedule, controller, push: isSwitchedOn(workspace, "push") };
}

function describeController(controller: ControllerOptions): string {
  const values = settingsOf(controller)
    .filter(([setting]) => !setting.endsWith("Theta"))
    .map(([setting, value]) => `${SETTING_NAMES[setting].toLowerCase()} ${spell(value)}`);
  return `${CONTROLLER_WORDS[controller.kind].name} (${values.join(", ")})`;
}

export function describePin({ theta, kappa, schedule, controller, push }: Pin): string {
  return [
    controller && describeController(controller),
    controller?.kind !== "keep-mass" && `θ = ${spell(theta ?? Number.POSITIVE_INFINITY)}`,
    kappa !== null && `κ = ${kappa}`,
    schedule.length > 0 && `${counted(schedule.length, "frame")} set apart`,
    push && "pushed",
  ]
    .filter(Boolean)
    .join(", ");
}
