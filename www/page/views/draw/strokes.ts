// What is selected in the drawing, and how a stroke reaches the text.
import { signal } from "@preact/signals";
import type { ArcPlace, ArcView, GraphView, Stroke } from "../../../../js/wasm/tropiscope.js";
import type { Point } from "../../../messages/layout";
import type { Positions, Source } from "../../../messages/workspace";
import { runTask } from "../../engine/client";
import { isMachineBehind, isStale, results } from "../../engine/results";
import { messageOf } from "../../widgets/notices";
import { changeModel } from "../../workspace/chain";
import { commit, currentWork, edit, model, workspace } from "../../workspace/store";

export type Selection = { state: number } | { arc: ArcPlace; isNew?: boolean };

export const selection = signal<Selection | null>(null);
/** The state that an arc is being drawn from, until its target is chosen. */
export const arcSource = signal<number | null>(null);
export const refusal = signal("");

export function select(chosen: Selection | null): void {
  selection.value = chosen;
  arcSource.value = null;
}

export function placeOf({ arcs }: GraphView, arc: ArcView): ArcPlace {
  const { source, target } = arc;
  const parallel = arcs.filter((other) => other.source === source && other.target === target);
  return { source, target, nth: parallel.indexOf(arc) };
}

export function arcAt({ arcs }: GraphView, { source, target, nth }: ArcPlace): ArcView | undefined {
  return arcs.filter((arc) => arc.source === source && arc.target === target)[nth];
}

/** Why states and arcs cannot be added or changed, if they cannot. They can always be moved. */
export function whyFixed(): string | undefined {
  const { kind, source } = model.value;
  if (kind !== "machine") return "This machine is built from a list, so change that instead.";
  if (typeof source.content !== "string") return "To change it, first choose “Edit it as text”.";
  if (isStale("model")) return "The text has a mistake. Mend that first.";
  if (results.model?.isHmm) return "An HMM's arcs are its tables, so change those in the text.";
}

/** The last text that a stroke wrote. Strokes may follow it before its picture has come. */
let written: Source | undefined;
/** The text whose picture is on show. */
let shownSource: Source | undefined;
let queue = Promise.resolve();

/** `drawn` has the states that the user has not placed yet, which stay where they are from now on. */
function positionsWith(drawn: Positions, id: number | undefined, [x, y]: Point): Positions {
  const own = model.peek().positions;
  const all = [...own, ...drawn.filter(([state]) => !own.some(([placed]) => placed === state))];
  const others = all.filter(([state]) => state !== id);
  const placed: Positions = id === undefined ? all : [...others, [id, x, y]];
  return placed.map(([state, x, y]) => [state, Math.round(x), Math.round(y)]);
}

/** Key presses in a row are undone as one, and a drag by itself. */
export function moveState(drawn: Positions, id: number, to: Point, by: "key" | "drag"): void {
  const change = by === "key" ? edit : commit;
  change(changeModel(workspace, { positions: positionsWith(drawn, id, to) }));
}

/** The `nth` of an arc that has been asked for, until the engine says where it is. */
const AWAITED = -1;

export const isAwaited = ({ nth }: ArcPlace) => nth === AWAITED;

/** The selection moves at once, or keys typed before the engine replies would act on the old one. */
function selectAhead(stroke: Stroke): ArcPlace | undefined {
  if (stroke === "addState") select(null);
  if (stroke === "addState" || !("addArc" in stroke)) return undefined;
  const { source, target = AWAITED } = stroke.addArc;
  const arc = { source, target, nth: AWAITED };
  select({ arc, isNew: true });
  return arc;
}

/** Labels and weights change the room that a layout needs, so they leave it free to follow. */
const keepsPlaces = (stroke: Stroke) =>
  stroke === "addState" || !("setArc" in stroke || "setFinal" in stroke || "setStart" in stroke);

/** `at` is where a new state goes. */
export function draw(stroke: Stroke, drawn: Positions, at: Point = [0, 0]): void {
  const [work, { id, source: seen }] = [currentWork.peek(), model.peek()];
  // The picture that was pointed at has to be of this text.
  if (whyFixed() || (isMachineBehind.peek() && seen !== written && seen !== shownSource)) return;
  const awaited = selectAhead(stroke);
  const write = async () => {
    const { source } = model.peek();
    const isUnchanged = () =>
      currentWork.peek() === work && model.peek().id === id && model.peek().source === source;
    if (!isUnchanged() || (source !== seen && source !== written)) return;
    if (stroke !== "addState" && "setArc" in stroke && isAwaited(stroke.setArc.arc)) return;
    const { text, newState, newArc } = await runTask("redraw", stroke);
    // What has been typed or undone meanwhile is newer, and wins.
    if (!isUnchanged()) return;
    refusal.value = "";
    if (text === source.content) return;
    written = { ...source, content: text };
    // In place, since the strokes that wait behind this one hold it too.
    if (awaited) Object.assign(awaited, newArc);
    const positions = positionsWith(keepsPlaces(stroke) ? drawn : [], newState, at);
    commit(changeModel(workspace, { source: written, positions }));
    if (!awaited && newState !== undefined) select({ state: newState });
  };
  queue = queue.then(async () => {
    try {
      await write();
    } catch (error) {
      refusal.value = messageOf(error);
    }
    if (awaited && isAwaited(awaited)) select(null);
  });
}

export function putDown(): void {
  select(null);
  refusal.value = "";
}

/** Any other text has other arcs in the same places, so the selection ends with it. */
export function noteShown(source: Source): void {
  if (source !== shownSource && source !== written) putDown();
  shownSource = source;
}
