// The words on a graph, which the layout measures and the drawing writes.
import { computed } from "@preact/signals";
import type { ArcView, Emissions, StateView } from "../../../js/wasm/tropiscope.js";
import { short } from "../../wasm/tropiscope.js";
import { results } from "../engine/results";
import { weightText } from "../panels/weight-units";
import { ancestry, model, workspace } from "../workspace/store";

const LONGEST = 18;
const LONGEST_NOTE = 26;
const LONGEST_SYMBOL = 10;
const LONGEST_LONE_SYMBOL = 5;

function clipped(text: string, longest = LONGEST): string {
  const letters = [...text];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : text;
}

/** An HMM's arcs are labelled by the state that they enter, which needs no saying. */
export const isDrawingHmm = computed(() => {
  const isConstructing =
    workspace.view === "walkthrough" && workspace.algorithm in ancestry.value.subjects;
  return Boolean(results.model?.isHmm) && ancestry.value.keepsModelsStates && !isConstructing;
});

/** Where the user has put the states, if those of the machine on show are the model's. */
export const positionsOnShow = computed(() =>
  ancestry.value.keepsModelsStates ? model.value.positions : undefined,
);

export function arcPrefix({ input, output, change }: ArcView, isHmm: boolean): string {
  const sign = change === "added" ? "+ " : "";
  if (input === "" || (isHmm && input !== "ε")) return sign;
  return `${sign}${clipped(input)}:${clipped(output)}/`;
}

export function stateLabel({ name, finalWeight }: StateView): string {
  const hasWeight = finalWeight !== 0 && Number.isFinite(finalWeight);
  return hasWeight ? `${clipped(name)}/${weightText(finalWeight)}` : clipped(name);
}

/** How many of its arcs are not drawn. */
export function moreLabel({ arcsHidden }: StateView): string {
  return arcsHidden > 0 ? ` +${arcsHidden}` : "";
}

export function emissionLines({ symbols, costs, areAll }: Emissions, id: number): string[] {
  const own = costs.find(([state]) => state === id)?.[1] ?? [];
  const longest = areAll ? LONGEST_SYMBOL : LONGEST_LONE_SYMBOL;
  return own.map((cost, at) => `${clipped(symbols[at] ?? "", longest)}: ${weightText(cost)}`);
}

/** What is written under a state's name. */
export function noteLabel({ potential, note }: StateView): string {
  if (note !== undefined) return clipped(note, LONGEST_NOTE);
  return potential === undefined ? "" : `v=${short(potential)}`;
}

export function initialLabel({ initial }: StateView): string {
  return initial ? `λ=${weightText(initial)}` : "";
}
