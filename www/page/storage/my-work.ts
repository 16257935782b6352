// What the user can do with pieces of work.

import type { Workspace } from "../../messages/workspace";
import { FIRST_EXAMPLE, workspaceOf } from "../examples";
import { notice } from "../widgets/notices";
import { askToSwitch, currentWork, redoable, switchTo, undoable } from "../workspace/store";
import {
  deleteStored,
  duplicateStored,
  type Entry,
  listEntries,
  pieceName,
  readStored,
  renameStored,
  type Stored,
} from "./database";
import { saveDraftsLeft } from "./journal";
import { rejoin } from "./large-sources";
import { Piece } from "./piece";
import { currentPiece, inTurn, saveNow, saveSoon } from "./saving";
import { SITE } from "./site";
import { saveWorkspace } from "./workspace-file";

/** Shows something that becomes a piece of work only once it is changed. */
export function visit(workspace: Workspace, name?: string): void {
  switchTo(new Piece(workspace, saveSoon, name), workspace);
}

/** Shows the user's own work, as a new piece. */
export function startPiece(workspace: Workspace, name?: string): void {
  visit(workspace, name);
  currentPiece().changed(workspace, { isEdit: true });
}

export function reportMissing(sources: string[]): void {
  if (sources.length === 0) return;
  const names = [...new Set(sources)].map((name) => `“${name}”`).join(", ");
  notice.value = {
    tone: "error",
    lines: [`The browser no longer has ${names}. The rest of the work is kept; open that again.`],
  };
}

export async function pieceFrom(stored: Stored): Promise<Piece> {
  const { workspace, missing } = await rejoin(stored, `“${pieceName(stored.entry)}”`);
  reportMissing(missing);
  const piece = new Piece(workspace, saveSoon);
  piece.continueFrom(stored.entry);
  return piece;
}

async function read(id: string): Promise<Stored> {
  const stored = await readStored(id);
  if (!stored) throw new Error("It has been deleted in another tab.");
  return stored;
}

/** Those that undo or redo can reach, and the one on the page. */
function piecesAt(id: string): Piece[] {
  const works = [...undoable.peek(), ...redoable.peek()].map(({ work }) => work);
  return ([...works, currentWork.peek()] as Piece[]).filter((piece) => piece?.id === id);
}

export async function listMyWork(): Promise<Entry[]> {
  await saveNow();
  await saveDraftsLeft();
  return listEntries();
}

export async function openPiece(id: string): Promise<void> {
  const isWanted = askToSwitch();
  await saveNow();
  const stored = await read(id);
  // One that undo can reach must stay the same object, or it would take itself for another tab's.
  const known = piecesAt(id).find(({ entry }) => entry.peek()?.revision === stored.entry.revision);
  const piece = known ?? (await pieceFrom(stored));
  if (isWanted() && piece !== currentPiece()) switchTo(piece, piece.workspace);
}

export function renamePiece(id: string, typed: string): Promise<void> {
  const name = typed.trim() || undefined;
  return inTurn(async () => {
    await renameStored(id, name);
    for (const { entry } of piecesAt(id)) entry.value = entry.value && { ...entry.value, name };
  });
}

export function duplicatePiece(id: string): Promise<void> {
  return inTurn(() => duplicateStored(id));
}

export async function downloadPiece(id: string): Promise<void> {
  const stored = await read(id);
  saveWorkspace((await pieceFrom(stored)).workspace, pieceName(stored.entry));
}

const deletions = new BroadcastChannel(`${SITE} deletions`);

deletions.onmessage = ({ data: id }: MessageEvent<string>) =>
  inTurn(async () => {
    const unchanged = piecesAt(id).filter((piece) => !piece.hasUnsavedEdits);
    for (const piece of unchanged) piece.forgetDeleted();
    if (!unchanged.includes(currentPiece())) return;
    notice.value = {
      tone: "info",
      lines: ["This work has been deleted in another tab. Change anything here to save it again."],
    };
  });

export function deletePiece(id: string): Promise<void> {
  return inTurn(async () => {
    await deleteStored(id);
    deletions.postMessage(id);
    const isOnPage = currentPiece().id === id;
    for (const piece of piecesAt(id)) piece.forgetDeleted();
    if (isOnPage) visit(workspaceOf(FIRST_EXAMPLE));
  });
}
