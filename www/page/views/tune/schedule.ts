// Helpers for setting the beam θ from the Tune tab. The workspace's schedule is a list of
// [frame, θ] pairs, sorted by frame, each of which overrides θ in one frame.

import { edit, workspace } from "../../workspace/store";

/**
 * Overrides θ in one frame, or removes the override if `theta` is null. Frame 0 is never pruned, so
 * it is ignored.
 */
export function setThetaAt(frame: number, theta: number | null): void {
  if (frame < 1) return;
  const others = workspace.schedule.filter(([other]) => other !== frame);
  const override: [number, number][] = theta === null ? [] : [[frame, Math.max(0, theta)]];
  edit({ schedule: [...others, ...override].sort(([frameA], [frameB]) => frameA - frameB) });
}

export function roundToHundredths(value: number): number {
  return Math.round(value * 100) / 100;
}

/**
 * Rounds a beam up to three decimals, so that it still keeps every state that it kept. The 1e-7
 * keeps floating-point error from rounding an exact value up.
 */
export function roundUpToThousandths(value: number): number {
  return Math.max(0, Math.ceil(value * 1000 - 1e-7) / 1000);
}
