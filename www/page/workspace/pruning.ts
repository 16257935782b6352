import type { ControllerKind, ControllerOptions } from "../../../js/wasm/tropiscope.js";
import { spell } from "../widgets/NumberField";
import { counted } from "../widgets/words";
import type { Pruning } from "./workspace";

export type Setting = Exclude<keyof ControllerOptions, "kind">;

interface Description {
  name: string;
  idea: string;
  /** With the values that they start at; the first is the one that names a run. */
  settings: Partial<Record<Setting, number>>;
}

const OPEN = { minTheta: 0, maxTheta: Number.POSITIVE_INFINITY };

export const CONTROLLERS: Record<ControllerKind, Description> = {
  "hold-nu": {
    name: "Hold ν",
    idea: "searches each frame for the θ that keeps ν at a target",
    settings: { target: -0.8, stiffness: 0.1, minTheta: 1.25, maxTheta: 32 },
  },
  surprise: {
    name: "Follow surprise",
    idea: "widens θ when the entropy rises above its running mean",
    settings: { gain: 0.5, relax: 0.3, ...OPEN },
  },
  "keep-mass": {
    name: "Keep mass",
    idea: "takes the least θ that keeps a share of the probability",
    settings: { share: 0.998, ...OPEN },
  },
  active: {
    name: "Min and max active",
    idea: "moves θ to keep the survivor count in a range",
    settings: { minActive: 2, maxActive: 16, ...OPEN },
  },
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

export function controllerOf(kind: ControllerKind): ControllerOptions {
  return { kind, ...CONTROLLERS[kind].settings };
}

export function describePruning({ theta, kappa, schedule, controller, push }: Pruning): string {
  const { name, settings } = controller ? CONTROLLERS[controller.kind] : { name: "", settings: {} };
  const own = (Object.keys(settings) as Setting[]).filter((setting) => !setting.endsWith("Theta"));
  const values = own.map(
    (setting) => `${SETTING_NAMES[setting].toLowerCase()} ${spell(controller?.[setting] ?? 0)}`,
  );
  return [
    controller && `${name} (${values.join(", ")})`,
    controller?.kind !== "keep-mass" && `θ = ${spell(theta ?? Number.POSITIVE_INFINITY)}`,
    kappa !== null && `κ = ${kappa}`,
    schedule.length > 0 && `${counted(schedule.length, "frame")} set apart`,
    push && "pushed",
  ]
    .filter(Boolean)
    .join(", ");
}
