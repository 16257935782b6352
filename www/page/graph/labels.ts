// The words on a graph, which the layout measures and the drawing writes.
import type { ArcView, StateView } from "../../../js/wasm/tropiscope.js";
import { short } from "../../wasm/tropiscope.js";

const LONGEST = 18;

function clipped(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : text;
}

/** An HMM's arcs are labelled by the state that they enter, which needs no saying. */
export function arcPrefix({ input, output, change }: ArcView, isHmm: boolean): string {
  const sign = change === "added" ? "+ " : "";
  if (input === "" || (isHmm && input !== "ε")) return sign;
  return `${sign}${clipped(input)}:${clipped(output)}/`;
}

export function stateLabel({ name, finalWeight }: StateView): string {
  const hasWeight = finalWeight !== 0 && Number.isFinite(finalWeight);
  return hasWeight ? `${clipped(name)}/${short(finalWeight)}` : clipped(name);
}

export function potentialLabel({ potential }: StateView): string {
  return potential === undefined ? "" : `v=${short(potential)}`;
}

export function initialLabel({ initial }: StateView): string {
  return initial ? `λ=${short(initial)}` : "";
}
