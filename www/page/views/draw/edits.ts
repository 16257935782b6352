// The drawing editor's selection, and the code that applies its edits. The machine being drawn (the
// "model") is stored only as text. So an edit, such as adding an arc, is sent to the engine in the
// worker, which returns new text; the drawing is then rendered from that text. Edits are
// asynchronous, and are queued so that they apply in order.
//
// An `ArcLocator` identifies an arc by its source, its target and its index `nth` among the arcs
// with those ends.
import { signal } from "@preact/signals";
import type {
  ArcLocator,
  ArcView,
  DrawingEdit,
  GraphView,
} from "../../../../js/wasm/tropiscope.js";
import type { Point } from "../../../messages/layout";
import type { Positions, Source } from "../../../messages/workspace";
import { runTask } from "../../engine/client";
import { isMachineBehind, isStale, results } from "../../engine/results";
import { messageOf } from "../../widgets/notices";
import { changeModel } from "../../workspace/chain";
import { commit, currentDocument, edit, model, workspace } from "../../workspace/store";

/** The selected state or arc. `isNew` marks an arc that the user has just added. */
export type Selection = { state: number } | { arc: ArcLocator; isNew?: boolean };

export const selection = signal<Selection | null>(null);
/** The source of the arc that is being added, while the user chooses its target. */
export const arcSource = signal<number | null>(null);
/** The error message of the last edit, or "" if it succeeded. */
export const editError = signal("");

export function select(newSelection: Selection | null): void {
  selection.value = newSelection;
  arcSource.value = null;
}

export function locateArc({ arcs }: GraphView, arc: ArcView): ArcLocator {
  const { source, target } = arc;
  const parallel = arcs.filter((other) => other.source === source && other.target === target);
  return { source, target, nth: parallel.indexOf(arc) };
}

export function arcAt(
  { arcs }: GraphView,
  { source, target, nth }: ArcLocator,
): ArcView | undefined {
  return arcs.filter((arc) => arc.source === source && arc.target === target)[nth];
}

/**
 * Returns the reason why the machine cannot be edited, or `undefined` if it can. Its states can be
 * moved in either case.
 */
export function whyReadOnly(): string | undefined {
  const { kind, source } = model.value;
  if (kind !== "machine") return "This machine is built from a list, so change that instead.";
  if (typeof source.content !== "string") return "To change it, first choose “Edit it as text”.";
  if (isStale("model")) return "The text has a mistake. Mend that first.";
  if (results.model?.isHmm) return "An HMM's arcs are its tables, so change those in the text.";
}

/** The last text that an edit produced. More edits may be made before that text has been drawn. */
let lastEditedSource: Source | undefined;
/** The text that the drawing currently shows. */
let drawnSource: Source | undefined;
/** The pending edits, chained so that each starts after the one before. */
let queue = Promise.resolve();

/**
 * Returns the positions to save, with state `id` (if any) at the given point. States that the user
 * has not placed keep the positions at which they are drawn.
 */
function positionsWith(
  drawnPositions: Positions,
  id: number | undefined,
  [x, y]: Point,
): Positions {
  const userPositions = model.peek().positions;
  const all = [
    ...userPositions,
    ...drawnPositions.filter(([state]) => !userPositions.some(([other]) => other === state)),
  ];
  const others = all.filter(([state]) => state !== id);
  const placed: Positions = id === undefined ? all : [...others, [id, x, y]];
  return placed.map(([state, x, y]) => [state, Math.round(x), Math.round(y)]);
}

/** Moves a state. Consecutive key presses are undone together, and each drag separately. */
export function moveState(
  drawnPositions: Positions,
  id: number,
  to: Point,
  input: "key" | "drag",
): void {
  const change = input === "key" ? edit : commit;
  change(changeModel(workspace, { positions: positionsWith(drawnPositions, id, to) }));
}

/**
 * The placeholder in a new arc's `nth` (and `target`, if that is a new state) until the engine
 * replies.
 */
const PENDING = -1;

export const isPending = ({ nth }: ArcLocator) => nth === PENDING;

/**
 * Updates the selection for an edit before the engine replies, so that keys typed meanwhile do not
 * act on the old selection. Returns the pending arc if the edit adds one.
 */
function selectOptimistically(drawingEdit: DrawingEdit): ArcLocator | undefined {
  if (drawingEdit === "addState") select(null);
  if (drawingEdit === "addState" || !("addArc" in drawingEdit)) return undefined;
  const { source, target = PENDING } = drawingEdit.addArc;
  const arc = { source, target, nth: PENDING };
  select({ arc, isNew: true });
  return arc;
}

/**
 * Returns whether the edit saves every state's drawn position as the user's own, so that adding or
 * removing something does not rearrange the rest. A change of label, weight, final weight or start
 * state does not: it changes the space that is needed, so an automatic layout must be free to
 * adapt.
 */
const fixesPositions = (drawingEdit: DrawingEdit) =>
  drawingEdit === "addState" ||
  !("setArc" in drawingEdit || "setFinal" in drawingEdit || "setStart" in drawingEdit);

/**
 * Queues an edit of the model's text. `drawnPositions` are the states' positions on the screen, and
 * `newStatePosition` is used if the edit creates a state.
 */
export function applyEdit(
  drawingEdit: DrawingEdit,
  drawnPositions: Positions,
  newStatePosition: Point = [0, 0],
): void {
  const documentAtRequest = currentDocument.peek();
  const { id, source: sourceAtRequest } = model.peek();
  // The edit refers to arcs in the drawing. If the drawing lags behind the text, the edit is only
  // safe when the text is the one that is drawn, or came from this editor's own edits.
  if (
    whyReadOnly() ||
    (isMachineBehind.peek() &&
      sourceAtRequest !== lastEditedSource &&
      sourceAtRequest !== drawnSource)
  )
    return;
  const pendingArc = selectOptimistically(drawingEdit);
  const write = async () => {
    const { source } = model.peek();
    const isUnchanged = () =>
      currentDocument.peek() === documentAtRequest &&
      model.peek().id === id &&
      model.peek().source === source;
    // The edit is dropped if anything other than an earlier edit has changed the text meanwhile.
    if (!isUnchanged() || (source !== sourceAtRequest && source !== lastEditedSource)) return;
    // An arc that is still pending here could not be added, so there is nothing to change.
    if (drawingEdit !== "addState" && "setArc" in drawingEdit && isPending(drawingEdit.setArc.arc))
      return;
    const { text, newState, newArc } = await runTask("editDrawing", drawingEdit);
    // If the user has typed or undone something meanwhile, that change is newer and takes priority.
    if (!isUnchanged()) return;
    editError.value = "";
    if (text === source.content) return;
    lastEditedSource = { ...source, content: text };
    // The object is updated in place, because the edits queued behind this one refer to it too.
    if (pendingArc) Object.assign(pendingArc, newArc);
    const positions = positionsWith(
      fixesPositions(drawingEdit) ? drawnPositions : [],
      newState,
      newStatePosition,
    );
    commit(changeModel(workspace, { source: lastEditedSource, positions }));
    if (!pendingArc && newState !== undefined) select({ state: newState });
  };
  queue = queue.then(async () => {
    try {
      await write();
    } catch (error) {
      editError.value = messageOf(error);
    }
    if (pendingArc && isPending(pendingArc)) select(null);
  });
}

/** Clears the selection and the error message. */
export function resetSelection(): void {
  select(null);
  editError.value = "";
}

/**
 * Records the text that the drawing shows. A text that did not come from the editor's own edits may
 * number its arcs differently, so it clears the selection.
 */
export function recordDrawnSource(source: Source): void {
  if (source !== drawnSource && source !== lastEditedSource) resetSelection();
  drawnSource = source;
}
