import { signal, untracked } from "@preact/signals";
import { FIRST_EXAMPLE, workspaceOf } from "../examples";
import { difference, fields } from "./signals";
import type { Workspace } from "./workspace";

const UNDO_DEPTH = 200;
const DISPLACED_KEPT = 3;
/** Changes to the same fields this close together are one gesture, and one step of undo. */
const GESTURE_MS = 800;

const state = fields<Workspace>(workspaceOf(FIRST_EXAMPLE));
export const workspace = state.values;

export const undoable = signal<Workspace[]>([]);
export const redoable = signal<Workspace[]>([]);
/** Work of the user's own that an example, a link or a file has replaced, the latest last. */
export const displaced = signal<Workspace[]>([]);
/** False while the workspace is as it came from an example or a link. */
export const isOwnWork = signal(false);
let gesture = { keys: "", at: 0 };

export function snapshot(): Workspace {
  return untracked(() => ({ ...workspace }));
}

/** Changes where the user is looking, which undo passes over. */
export function navigate(patch: Partial<Workspace>): void {
  state.assign(patch);
}

/** Changes the user's work. */
export function edit(patch: Partial<Workspace>): void {
  const before = snapshot();
  if (Object.keys(difference(before, patch)).length === 0) return;
  const now = { keys: Object.keys(patch).join(), at: performance.now() };
  if (now.keys !== gesture.keys || now.at - gesture.at > GESTURE_MS) {
    undoable.value = [...undoable.value.slice(1 - UNDO_DEPTH), before];
  }
  gesture = now;
  redoable.value = [];
  isOwnWork.value = true;
  state.assign(patch);
}

/** As `edit`, but always a step of undo of its own. */
export function commit(patch: Partial<Workspace>): void {
  gesture.keys = "";
  edit(patch);
  gesture.keys = "";
}

/** Puts other work in place of the present work, which undo brings back even after a reload. */
export function replace(next: Workspace, { isOwn = false } = {}): void {
  if (isOwnWork.peek()) displaced.value = [...displaced.peek(), snapshot()].slice(-DISPLACED_KEPT);
  commit(next);
  isOwnWork.value = isOwn;
}

function travel(from: typeof undoable, to: typeof undoable): void {
  const target = from.value.at(-1);
  if (!target) return;
  from.value = from.value.slice(0, -1);
  to.value = [...to.value, snapshot()];
  gesture.keys = "";
  displaced.value = displaced.value.filter(
    (work) => Object.keys(difference(work, target)).length > 0,
  );
  isOwnWork.value = true;
  state.assign(target);
}

export const undo = (): void => travel(undoable, redoable);
export const redo = (): void => travel(redoable, undoable);
