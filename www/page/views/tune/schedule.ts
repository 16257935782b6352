import { edit, workspace } from "../../workspace/store";

/** Gives one frame a θ of its own, or with null takes it away. */
export function setThetaAt(frame: number, theta: number | null): void {
  if (frame < 1) return;
  const others = workspace.schedule.filter(([other]) => other !== frame);
  const own: [number, number][] = theta === null ? [] : [[frame, Math.max(0, theta)]];
  edit({ schedule: [...others, ...own].sort((a, b) => a[0] - b[0]) });
}

export function hundredths(value: number): number {
  return Math.round(value * 100) / 100;
}

/** A short number that is no less than the value, or less by no more than rounding. */
export function roundedUp(value: number): number {
  return Math.max(0, Math.ceil(value * 1000 - 1e-7) / 1000);
}
