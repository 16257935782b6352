// Which weight is being changed where it is drawn, and in which text.
import { computed, signal } from "@preact/signals";
import type { Site } from "../../../js/wasm/tropiscope.js";
import type { Source } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isMachineBehind, isStale } from "../engine/results";
import { type Chain, changeModel, isTransformed } from "../workspace/chain";
import { commit, model, workspace } from "../workspace/store";

export type Editable = "model" | "matrix";

export interface WeightEdit {
  opener: Element;
  target: Editable;
  /** The text that `site` points into. An arc's number means nothing in any other. */
  source: Source;
  site: Site;
  weight: number;
}

const begun = signal<WeightEdit | null>(null);

function sourceOf(target: Editable): Source {
  return target === "model" ? model.value.source : workspace.matrix;
}

export const weightEdit = computed(() => {
  const edit = begun.value;
  return edit && edit.source === sourceOf(edit.target) ? edit : null;
});

/** A transformed machine's weights are results, and are written nowhere. */
export function editableIfUntransformed(chain: Chain = workspace): Editable | undefined {
  return isTransformed(chain) ? undefined : "model";
}

export function canEdit(target: Editable | undefined): target is Editable {
  if (target === "model" && model.value.kind !== "machine") return false;
  return target !== undefined && typeof sourceOf(target).content === "string";
}

export function beginWeightEdit(
  opener: Element,
  target: Editable,
  site: Site,
  weight: number,
): void {
  if (isMachineBehind.peek() || (target === "model" && isStale("model"))) return;
  begun.value = { opener, target, source: sourceOf(target), site, weight };
}

export function endWeightEdit(): void {
  begun.value = null;
}

export async function setWeight(
  { target, source, site }: WeightEdit,
  weight: number,
): Promise<void> {
  const content = await runTask("changeWeight", { target, site, weight });
  // What has been typed meanwhile is newer, and wins.
  if (sourceOf(target) !== source) return;
  const changed = { ...source, content };
  commit(target === "model" ? changeModel(workspace, { source: changed }) : { matrix: changed });
}
