// The work on the page, and its undo history.
import { batch, computed, signal, untracked } from "@preact/signals";
import type { Workspace } from "../../messages/workspace";
import { reportFailure } from "../widgets/notices";
import { ancestryOf } from "./ancestry";
import { BLANK } from "./blank";
import { modelOf } from "./chain";
import { parse, settingsSchema } from "./schema";
import { difference, fields } from "./signals";

/** Stands for one piece of work through all its edits, and hears of each. */
export interface Work {
  /** A change that is no edit only moved where the user is looking. */
  changed(workspace: Workspace, change: { isEdit: boolean }): void;
  /** What undoing the next edit goes back to: itself, unless that edit makes it the user's own. */
  beforeEdit(): Work;
}

interface Moment {
  work: Work;
  workspace: Workspace;
}

const UNDO_DEPTH = 200;
/** Changes to the same fields this close together are one gesture, which is undone as one. */
const GESTURE_MS = 800;

const state = fields<Workspace>(BLANK);
export const workspace = state.values;
export const currentWork = signal<Work | undefined>(undefined);
/** The machine whose text is in the editor. */
export const model = computed(() => modelOf(workspace));
export const ancestry = computed(() => ancestryOf(workspace));

export const undoable = signal<Moment[]>([]);
export const redoable = signal<Moment[]>([]);
let gesture = { keys: "", at: 0 };
let switchesAsked = 0;

export function snapshot(): Workspace {
  return untracked(() => ({ ...workspace }));
}

function now(): Moment[] {
  const work = currentWork.peek();
  return work ? [{ work, workspace: snapshot() }] : [];
}

function remember(moments: Moment[]): void {
  undoable.value = [...undoable.peek().slice(1 - UNDO_DEPTH), ...moments];
}

/** What the patch changes; nothing, with a message, if that could not be stored. */
function admitted(patch: Partial<Workspace>): Partial<Workspace> | undefined {
  const changes = difference(snapshot(), patch);
  try {
    parse(settingsSchema, changes, "The workspace");
    return Object.keys(changes).length > 0 ? changes : undefined;
  } catch (error) {
    reportFailure("That change was not made, as it could not be saved.", error);
  }
}

/** Changes where the user is looking, which undo passes over. */
export function navigate(patch: Partial<Workspace>): void {
  const changes = admitted(patch);
  if (!changes) return;
  state.assign(changes);
  currentWork.peek()?.changed(snapshot(), { isEdit: false });
}

/** The states that were picked in one machine mean nothing in another. */
export function showInChain(shown: string): void {
  navigate({ shown, centres: [], boxStates: [] });
}

/** Changes the user's work. */
export function edit(patch: Partial<Workspace>): void {
  const changes = admitted(patch);
  if (!changes) return;
  const latest = { keys: Object.keys(patch).join(), at: performance.now() };
  batch(() => {
    if (latest.keys !== gesture.keys || latest.at - gesture.at > GESTURE_MS)
      remember(now().map(({ work, workspace }) => ({ work: work.beforeEdit(), workspace })));
    redoable.value = [];
    // With other machines it is no longer the example.
    state.assign(changes.machines ? { ...changes, example: null } : changes);
  });
  gesture = latest;
  currentWork.peek()?.changed(snapshot(), { isEdit: true });
}

/** As `edit`, but always undone by itself. */
export function commit(patch: Partial<Workspace>): void {
  gesture.keys = "";
  edit(patch);
  gesture.keys = "";
}

function show({ work, workspace }: Moment): void {
  switchesAsked++;
  gesture.keys = "";
  state.assign(workspace);
  currentWork.value = work;
}

/** Puts other work on the page. Undo goes back to the present work. */
export function switchTo(work: Work, workspace: Workspace): void {
  batch(() => {
    remember(now());
    redoable.value = [];
    show({ work, workspace });
  });
}

/** For work that takes time to fetch: the function returned says whether it is still wanted. */
export function askToSwitch(): () => boolean {
  const own = ++switchesAsked;
  return () => own === switchesAsked;
}

/** How many times undo or redo has been used. */
export const travels = signal(0);

function travel(from: typeof undoable, to: typeof undoable): void {
  const target = from.value.at(-1);
  if (!target) return;
  const isEdit = target.work === currentWork.peek();
  batch(() => {
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, ...now()];
    show(target);
    travels.value++;
  });
  target.work.changed(target.workspace, { isEdit });
}

export const undo = (): void => travel(undoable, redoable);
export const redo = (): void => travel(redoable, undoable);
