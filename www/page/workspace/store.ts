// The store: the workspace that is on the page, the functions that change it, and the undo history.
// A document is one item of “My work”, or an example or link that becomes such an item when it is
// edited. The history spans documents, so undo also reverses a switch from one to another.
import { batch, computed, signal, untracked } from "@preact/signals";
import type { View, Workspace } from "../../messages/workspace";
import { reportFailure } from "../widgets/notices";
import { modelOf } from "./chain";
import { analyseChain } from "./chain-info";
import { DEFAULT_WORKSPACE } from "./defaults";
import { parseWithSchema, settingsSchema } from "./schema";
import { changedFields, signalFields } from "./signals";
import { FIRST_TOPICS, hasTopics, viewOfTopic } from "./topics";

/** A document as the store sees it. The object stays the same through all the document's edits. */
export interface TrackedDocument {
  /** Called after each change. `isEdit` is false if the user has only navigated. */
  changed(workspace: Workspace, change: { isEdit: boolean }): void;
  /**
   * Returns the document that undoing the next edit goes back to. That is this document, unless the
   * edit will add it to “My work”; then it is a copy that stays unsaved.
   */
  beforeEdit(): TrackedDocument;
}

/** A state that undo or redo can return to. */
interface HistoryEntry {
  /** The document that the workspace belongs to. */
  owner: TrackedDocument;
  workspace: Workspace;
}

const MAX_UNDO_STEPS = 200;
/** Edits to the same fields within this time of each other are one gesture, and one undo step. */
const GESTURE_MS = 800;

const state = signalFields<Workspace>(DEFAULT_WORKSPACE);
/** The current workspace. Reading a field in a component subscribes to that field. */
export const workspace = state.values;
/** The document that is on the page. It is undefined only while the page starts. */
export const currentDocument = signal<TrackedDocument | undefined>(undefined);
/** The machine whose text is in the editor. */
export const model = computed(() => modelOf(workspace));
/** What the chain of steps implies about the shown machine, which the user has selected. */
export const chainInfo = computed(() => analyseChain(workspace));

/** Whether the view shows a matrix that the user typed, in place of the machine. */
export const isShowingUserMatrix = computed(
  () =>
    workspace.useMatrix &&
    (workspace.view === "algebra" ||
      (workspace.view === "geometry" && workspace.topic === "plane")),
);
export const undoStack = signal<HistoryEntry[]>([]);
export const redoStack = signal<HistoryEntry[]>([]);
/** The names of the fields in the last edit, joined by commas, and the time of that edit. */
let gesture = { keys: "", at: 0 };
/** Counts the switches of document that have been begun or made, to detect superseded ones. */
let documentSwitchCount = 0;

/** Returns a copy of the current workspace, without subscribing to it. */
export function snapshot(): Workspace {
  return untracked(() => ({ ...workspace }));
}

/** Returns the current state as a list of one entry, or of none if no document is open yet. */
function currentEntries(): HistoryEntry[] {
  const owner = currentDocument.peek();
  return owner ? [{ owner, workspace: snapshot() }] : [];
}

function pushUndo(entries: HistoryEntry[]): void {
  undoStack.value = [...undoStack.peek().slice(1 - MAX_UNDO_STEPS), ...entries];
}

/**
 * Returns the fields that the patch changes, or undefined if there are none. If the schema rejects
 * the patch, this tells the user and also returns undefined.
 */
function validChanges(patch: Partial<Workspace>): Partial<Workspace> | undefined {
  const changes = changedFields(snapshot(), patch);
  try {
    parseWithSchema(settingsSchema, changes, "The workspace");
    return Object.keys(changes).length > 0 ? changes : undefined;
  } catch (error) {
    reportFailure("That change was not made, as it could not be saved.", error);
  }
}

/** Changes what the user is looking at, such as the view or the frame. This adds no undo step. */
export function navigate(patch: Partial<Workspace>): void {
  const changes = validChanges(patch);
  if (!changes) return;
  state.assign(changes);
  currentDocument.peek()?.changed(snapshot(), { isEdit: false });
}

/** The topic that each of the Algebra and Geometry views had when the user last left it. */
const lastTopics: Record<keyof typeof FIRST_TOPICS, Workspace["topic"]> = { ...FIRST_TOPICS };

/** Shows a view. The Algebra view and the Geometry view each return to their last topic. */
export function showView(view: View): void {
  const { topic } = snapshot();
  lastTopics[viewOfTopic(topic)] = topic;
  if (hasTopics(view) && lastTopics[view] !== topic) showTopic(lastTopics[view]);
  else navigate({ view });
}

/** Shows a topic in its view. The part of the plane that was in view belonged to the last topic. */
export function showTopic(topic: Workspace["topic"]): void {
  navigate({ view: viewOfTopic(topic), topic, planeArea: null });
}

/**
 * Shows a machine or step, and clears the states that were chosen as centres of the drawing or as
 * axes of a plot, which belong to the previous machine.
 */
export function showMachine(shown: string): void {
  navigate({ shown, centres: [], boxStates: [] });
}

/** Changes the user's work. Edits in one gesture, such as typing or a drag, are undone together. */
export function edit(patch: Partial<Workspace>): void {
  const changes = validChanges(patch);
  if (!changes) return;
  const latest = { keys: Object.keys(patch).join(), at: performance.now() };
  batch(() => {
    const startsGesture = latest.keys !== gesture.keys || latest.at - gesture.at > GESTURE_MS;
    if (startsGesture)
      pushUndo(
        currentEntries().map(({ owner, workspace }) => ({ owner: owner.beforeEdit(), workspace })),
      );
    redoStack.value = [];
    // Once its machines change, a workspace is no longer the built-in example.
    state.assign(changes.machines ? { ...changes, example: null } : changes);
  });
  gesture = latest;
  currentDocument.peek()?.changed(snapshot(), { isEdit: true });
}

/** Changes the user's work as `edit` does, but always as an undo step of its own. */
export function commit(patch: Partial<Workspace>): void {
  gesture.keys = "";
  edit(patch);
  gesture.keys = "";
}

function restore({ owner, workspace }: HistoryEntry): void {
  documentSwitchCount++;
  gesture.keys = "";
  state.assign(workspace);
  currentDocument.value = owner;
}

/** Puts another document on the page. Undo goes back to the present one. */
export function switchTo(owner: TrackedDocument, workspace: Workspace): void {
  batch(() => {
    pushUndo(currentEntries());
    redoStack.value = [];
    restore({ owner, workspace });
  });
}

/**
 * Begins a switch to a document that takes time to load. Returns a function that says whether the
 * switch should still be made, which is false once another has been begun or made.
 */
export function beginDocumentSwitch(): () => boolean {
  const ticket = ++documentSwitchCount;
  return () => ticket === documentSwitchCount;
}

/** The number of times that undo or redo has been used. */
export const undoRedoCount = signal(0);

/** Restores the top entry of the stack `from`, and pushes the current state onto the stack `to`. */
function moveInHistory(from: typeof undoStack, to: typeof undoStack): void {
  const entry = from.value.at(-1);
  if (!entry) return;
  // Moving within one document edits it, whereas returning to another only opens that one.
  const isEdit = entry.owner === currentDocument.peek();
  // A sweep's results are no edit, so they stay unless the model or the scores change back.
  const { setMap, savedSweep, machines, scores } = snapshot();
  const isSameSet = machines === entry.workspace.machines && scores === entry.workspace.scores;
  const kept = isEdit &&
    isSameSet && { ...(setMap && { setMap }), ...(savedSweep && { savedSweep }) };
  const target = { ...entry, workspace: { ...entry.workspace, ...kept } };
  batch(() => {
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, ...currentEntries()];
    restore(target);
    undoRedoCount.value++;
  });
  target.owner.changed(target.workspace, { isEdit });
}

export const undo = (): void => moveInHistory(undoStack, redoStack);
export const redo = (): void => moveInHistory(redoStack, undoStack);
