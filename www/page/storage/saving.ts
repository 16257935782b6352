// Saves pieces of work as they change, and before the page goes.
import { effect, signal } from "@preact/signals";
import { messageOf, notice } from "../widgets/notices";
import { currentWork, snapshot } from "../workspace/store";
import { watchForDrafts } from "./journal";
import type { Piece } from "./piece";
import { bePresentAt } from "./presence";
import { rememberInTab } from "./tab";
import { saveWorkspace } from "./workspace-file";

const DELAY_MS = 250;
/** A save in the middle of a drag or of playback costs a frame, so those wait up to this long. */
const LONGEST_SLIDE_MS = 2000;

export const savingState = signal<"saved" | "saving" | "failing">("saved");

const changed = new Set<Piece>();
let isOn = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let mayWaitUntil = 0;
let queue = Promise.resolve();

export function currentPiece(): Piece {
  return currentWork.value as Piece;
}

export function saveCurrentWork(): void {
  saveWorkspace(snapshot(), currentPiece().entry.peek()?.name);
}

function causeOf(error: unknown): string {
  const name = error instanceof DOMException ? error.name : "";
  if (name === "QuotaExceededError") return "is full";
  if (name === "SecurityError" || name === "InvalidStateError") return "is turned off";
  return `has failed (${messageOf(error)})`;
}

export function warnOfStorage(error: unknown): void {
  if (savingState.peek() === "failing") return;
  savingState.value = "failing";
  notice.value = {
    tone: "info",
    lines: [
      `This browser's storage ${causeOf(error)}, so your work may not survive a reload. Everything else works.`,
    ],
    actions: [{ label: "Save a workspace file", run: saveCurrentWork }],
  };
}

function noteCurrent(): void {
  const piece = currentPiece();
  // Something too large for the tab's own storage is kept like any other work.
  if (!rememberInTab(piece) && !piece.isKept.peek())
    piece.changed(piece.workspace, { isEdit: true });
}

function announceCopy(piece: Piece): void {
  if (piece === currentPiece()) {
    bePresentAt(piece.id);
    noteCurrent();
  }
  const name = piece.nameFor(piece.workspace);
  notice.value = {
    tone: "info",
    lines: [
      `Another tab has this work open, or has changed it. So that neither overwrites the other, your changes are saved as “${name}” in My work.`,
    ],
  };
}

async function saveChanged(): Promise<void> {
  const failures: unknown[] = [];
  for (const piece of [...changed]) {
    try {
      if (!piece.isSaved && (await piece.save())) announceCopy(piece);
      if (piece.isSaved) changed.delete(piece);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) warnOfStorage(failures[0]);
  else if (![...changed].some((piece) => piece.hasUnsavedEdits)) savingState.value = "saved";
}

/** Runs after the saves under way, and before any that follow. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const done = queue.then(work);
  queue = done.then(
    () => {},
    () => {},
  );
  return done;
}

export function saveNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  noteCurrent();
  return inTurn(saveChanged);
}

/** `isSlide` is for a change of nothing but θ, κ or the frame. */
export function saveSoon(piece: Piece, isSlide = false): void {
  if (!isOn) return;
  changed.add(piece);
  if (piece.hasUnsavedEdits && savingState.peek() === "saved") savingState.value = "saving";
  if (!isSlide) mayWaitUntil = 0;
  else if (timer === undefined) mayWaitUntil = performance.now() + LONGEST_SLIDE_MS;
  if (timer !== undefined && performance.now() >= mayWaitUntil) return;
  clearTimeout(timer);
  timer = setTimeout(saveNow, DELAY_MS);
}

/** Says whether every edit will outlive the page. */
function prepareToGo(): boolean {
  saveNow();
  const atRisk = [...changed].filter((piece) => !piece.isSaved && !piece.leaveDraft());
  const isFailing = savingState.peek() === "failing";
  return !(isFailing ? [...changed] : atRisk).some((piece) => piece.hasUnsavedEdits);
}

/** An embedded page never calls this, and so stores nothing. */
export function startSaving(): void {
  isOn = true;
  effect(() => {
    const piece = currentWork.value as Piece;
    // Deleting it gives it another id.
    piece.isKept.value;
    bePresentAt(piece.id);
    saveSoon(piece);
  });
  watchForDrafts();
  addEventListener("beforeunload", (event) => prepareToGo() || event.preventDefault());
  addEventListener("pagehide", prepareToGo);
  document.addEventListener("visibilitychange", () => document.hidden && prepareToGo());
}
