// Opens the files that the user picks, drops or pastes. A lesson or a workspace file is opened as a
// whole. For other files, `plan.ts` detects each one's role (model, symbol table, scores and so on)
// and plans a change to the workspace, which this file applies. The user can then correct a role,
// and the same files are opened again in place of the first attempt.
//
// A source is a file's name and content as the workspace holds them. A document is one saved
// workspace in the list “My work”. A workspace's chain is its machines, its steps (operations on
// them), and `shown`, the id of the selected machine or step.

import { computed, effect, signal } from "@preact/signals";
import type { Role } from "../../../js/wasm/tropiscope.js";
import type { OpenedFile } from "../../messages/tasks";
import type { Source, Workspace } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isExampleSource, withVerifiedExampleId } from "../examples";
import { endLesson, openLesson } from "../lessons/session";
import { startDocument } from "../storage/my-work";
import { currentOpenDocument } from "../storage/saving";
import { fromJson, hasFormat, isWorkspaceFile, LESSON_FORMAT } from "../storage/versioned-json.js";
import { MAX_WORKSPACE_FILE_BYTES } from "../storage/workspace-file";
import { notice, reportFailure } from "../widgets/notices";
import { readBytes } from "../workspace/bytes";
import { changeMachine, sourcesIn } from "../workspace/chain";
import { DEFAULT_MACHINE } from "../workspace/defaults.js";
import { changedFields } from "../workspace/signals";
import {
  commit,
  currentDocument,
  model,
  showView,
  snapshot,
  undoRedoCount,
  workspace,
} from "../workspace/store";
import { type Destination, type Plan, planOpening, type Request } from "./plan";

/**
 * The most bytes whose text encoding is detected. A larger lesson is refused, and a larger
 * workspace file is read as UTF-8.
 */
const MAX_DETECTED_BYTES = 256 * 2 ** 20;

/** The number of bytes that are read from the start of a file to recognise its format. */
const HEADER_BYTES = 4096;

/** One set of opened files, with the plan for them and the means to revise it. */
export interface Opening {
  request: Request;
  /** The workspace without these files. */
  before: Workspace;
  plan: Plan;
  /**
   * The effect of the last plan that was applied for these files, which a change of roles reverts.
   * It is undefined if no plan has been applied.
   */
  applied?: {
    /** The workspace just after the plan was applied. */
    after: Workspace;
    /** The texts and bytes that the files contributed. */
    sources: Source[];
    /** Whether the files started a new saved document. */
    isNewDocument: boolean;
    /** The warnings about earlier files that still applied when these files were opened. */
    earlierWarnings: string[];
  };
}

/** The files that were opened last, or null once their report is closed. */
export const currentOpening = signal<Opening | null>(null);

/** The warnings of the plan that was applied last, with the workspace that it produced. */
const lastApplied = signal<{ warnings: string[]; after: Workspace } | null>(null);

// Switching to another document closes the report and clears the warnings. The bare read of the
// signal subscribes the effect to it.
effect(() => {
  currentDocument.value;
  currentOpening.value = null;
  lastApplied.value = null;
});

// An undo or redo closes the report, whose roles would no longer match the workspace.
effect(() => {
  undoRedoCount.value;
  currentOpening.value = null;
});

/** The workspace fields that the warnings are about. Changing any of them clears the warnings. */
const WARNING_FIELDS = ["machines", "inputMode", "scores", "scoreKind", "transposed"] as const;
/** The start of the engine's warning about the acoustic scale. It shows only at a scale of 1. */
const SCALE_WARNING = "Check the scale.";

/** The warnings about what was guessed or left out when files were last opened. */
export const openingWarnings = computed(() => {
  const last = lastApplied.value;
  return last && WARNING_FIELDS.every((field) => workspace[field] === last.after[field])
    ? last.warnings.filter((warning) => workspace.scale === 1 || !warning.startsWith(SCALE_WARNING))
    : [];
});

/**
 * Matches the names of files that cannot be lessons or workspaces. A test set can have thousands of
 * such files, so their contents are not inspected.
 */
const DATA_FILE_NAME = /\.(npy|npz|ark|wav|flac|mp3)$/;

/** Returns the first lesson and the first workspace among the files, by reading their headers. */
async function findLessonAndWorkspace(
  files: OpenedFile[],
): Promise<{ lessonFile?: OpenedFile; workspaceFile?: OpenedFile }> {
  const candidates = files.filter(({ name }) => !DATA_FILE_NAME.test(name));
  const heads = await Promise.all(
    candidates.map(({ blob }) => readBytes(blob.slice(0, HEADER_BYTES))),
  );
  return {
    lessonFile: candidates[heads.findIndex((head) => hasFormat(head, LESSON_FORMAT))],
    workspaceFile: candidates[heads.findIndex(isWorkspaceFile)],
  };
}

/** Returns a file's bytes, or throws without reading it if it has more than `maxBytes`. */
function readWithinLimit({ name, blob }: OpenedFile, maxBytes: number): Promise<Uint8Array> {
  if (blob.size > maxBytes)
    throw new Error(`${name} is over the limit of ${maxBytes / 2 ** 20} MB.`);
  return readBytes(blob);
}

/** Opens a workspace file as a new saved document. */
async function openWorkspaceFile(file: OpenedFile): Promise<void> {
  const bytes = await readWithinLimit(file, MAX_WORKSPACE_FILE_BYTES);
  // Only this page writes such a large file, and always in UTF-8, so no detection is needed.
  const text =
    bytes.length > MAX_DETECTED_BYTES
      ? new TextDecoder().decode(bytes)
      : await runTask("decodeText", bytes);
  const saved = fromJson(text, "The workspace file");
  const workspace = await withVerifiedExampleId(saved.workspace);
  endLesson();
  startDocument(workspace, saved.name);
  notice.value = {
    tone: "info",
    lines: [`Opened the workspace ${file.name} as a new piece of My work.`],
  };
}

/** Opens the files, and reports any failure to the user instead of throwing. */
export async function openFiles(
  selectedFiles: File[],
  destination: Destination = "new work",
): Promise<void> {
  if (selectedFiles.length === 0) return;
  try {
    const files = selectedFiles.map((blob) => ({ name: blob.name, blob }));
    const { lessonFile, workspaceFile } = await findLessonAndWorkspace(files);
    if (lessonFile)
      return await openLesson(
        await runTask("decodeText", await readWithinLimit(lessonFile, MAX_DETECTED_BYTES)),
      );
    if (!workspaceFile) return await planAndApply({ files, destination });
    if (files.length > 1)
      throw new Error(`${workspaceFile.name} is a whole workspace. Open it by itself.`);
    await openWorkspaceFile(workspaceFile);
  } catch (error) {
    reportFailure("Nothing was opened.", error);
  }
}

/**
 * Returns the workspace as it would be without an earlier opening's files: the state before them,
 * plus the user's changes since.
 */
function withoutFiles(earlier: Pick<Opening, "before" | "applied"> | undefined): Workspace {
  if (!earlier?.applied) return snapshot();
  const { machines, steps, shown, ...laterChanges } = changedFields(
    earlier.applied.after,
    snapshot(),
  );
  // The machines, the steps and the selection refer to each other, so they are taken together.
  const chain = machines || steps || shown ? snapshot() : earlier.before;
  return {
    ...earlier.before,
    ...laterChanges,
    machines: chain.machines,
    steps: chain.steps,
    shown: chain.shown,
  };
}

/**
 * Plans the request, applies the plan unless it has errors or is ambiguous, and shows the report.
 * `earlier` is the attempt with the same files that this one replaces.
 */
async function planAndApply(request: Request, earlier?: Opening): Promise<void> {
  // The report appears in the sidebar, which the Geometry view does not have.
  if (snapshot().view === "geometry") showView("decode");
  const documentAtStart = currentDocument.peek();
  const { machines, steps, shown } = snapshot();
  const plan = await planOpening(request, withoutFiles(earlier));
  const isSameDocument = documentAtStart === currentDocument.peek();
  const latest = snapshot();
  // If the user changed the machines or the document during planning, the plan is made again.
  if (
    !isSameDocument ||
    latest.machines !== machines ||
    latest.steps !== steps ||
    latest.shown !== shown
  )
    return planAndApply(request, isSameDocument ? earlier : undefined);

  notice.value = null;
  const attempt = {
    request,
    plan,
    before: earlier?.applied ? earlier.before : latest,
    applied: earlier?.applied,
  };
  const canApply = plan.errors.length === 0 && plan.choices.length === 0;
  currentOpening.value = canApply ? applyOpening(attempt) : attempt;
}

/** Returns whether changing to `next` would drop a text or file that the user supplied earlier. */
function losesWork(next: Workspace, fromTheseFiles: Source[]): boolean {
  const keptSources = [...sourcesIn(next), ...fromTheseFiles];
  const isFromUser = (source: Source) => source.content.length > 0 && !isExampleSource(source);
  return sourcesIn(snapshot()).some(
    (source) => !keptSources.includes(source) && isFromUser(source),
  );
}

/**
 * Applies an opening's plan to the workspace, and returns the opening with its effect recorded.
 * Files that replace all the machines, or any text or file of the user's, start a new document and
 * leave the old one unchanged. A second attempt with the same files reuses the first attempt's new
 * document, unless that would lose something that the user has added since.
 */
export function applyOpening(attempt: Opening): Opening {
  const { plan, applied } = attempt;
  const before = withoutFiles(attempt);
  const next = { ...before, ...plan.patch };
  const isNewDocument =
    (plan.replacesMachines && !applied?.isNewDocument) || losesWork(next, applied?.sources ?? []);
  const leavesSavedWork = isNewDocument && currentOpenDocument().isInMyWork.peek();
  // Files that change neither model nor input, such as a symbol table, keep the earlier warnings.
  const keepsInput = !plan.replacesMachines && !plan.patch.inputMode;
  const earlierWarnings = applied?.earlierWarnings ?? (keepsInput ? openingWarnings.peek() : []);
  if (plan.replacesMachines) endLesson();
  if (isNewDocument) startDocument(next);
  else commit(next);
  lastApplied.value = {
    warnings: [...(keepsInput ? earlierWarnings : []), ...plan.warnings],
    after: snapshot(),
  };
  const notes = leavesSavedWork
    ? [...plan.notes, "What was here before is in My work."]
    : plan.notes;
  return {
    ...attempt,
    before,
    plan: { ...plan, notes },
    applied: {
      after: snapshot(),
      sources: plan.sources,
      earlierWarnings,
      isNewDocument: isNewDocument || Boolean(applied?.isNewDocument),
    },
  };
}

/** Opens the same files again with a changed request, in place of the earlier attempt. */
export function reopen(earlier: Opening, change: Partial<Request>): void {
  planAndApply({ ...earlier.request, ...change }, earlier).catch((error) =>
    reportFailure("Nothing was changed.", error),
  );
}

/**
 * Returns, sorted by name, the files that look like machines but that the plan does not use. An
 * ambiguous plan is judged by its first choice.
 */
export function unusedMachineFiles({ request, plan }: Opening): OpenedFile[] {
  const roles = plan.choices[0]?.roles ?? plan.roles;
  const unusedFiles = request.files.filter(
    (_, index) => plan.apparentKinds[index] === "model" && roles[index] === "nothing",
  );
  return unusedFiles.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

/**
 * Opens each unused machine file as a further machine, with whichever symbol tables suit it. Stops
 * at the first file that has an error or is ambiguous.
 */
export async function openAllMachines(earlier: Opening): Promise<void> {
  const { request, plan } = earlier;
  const roles = plan.choices[0]?.roles ?? plan.roles;
  const isStopped = () =>
    Boolean(
      currentOpening.peek()?.plan.errors.length || currentOpening.peek()?.plan.choices.length,
    );
  if (plan.choices.length > 0)
    await planAndApply(
      { ...request, files: request.files.map((file, index) => ({ ...file, role: roles[index] })) },
      earlier,
    );
  // The model that is open now is selected again at the end, and is named after its file unless it
  // has a name.
  const firstMachine = model.peek();
  const tables = request.files
    .filter((_, index) => plan.apparentKinds[index] === "table")
    .map((file) => ({ ...file, role: undefined }));
  for (const file of unusedMachineFiles(earlier)) {
    if (isStopped()) return;
    await planAndApply({
      ...request,
      files: [{ ...file, role: "model" }, ...tables],
      destination: "another machine",
    });
  }
  if (isStopped()) return;
  const isUnnamed = firstMachine.name === DEFAULT_MACHINE.name;
  commit({
    ...changeMachine(
      workspace,
      firstMachine.id,
      isUnnamed ? { name: firstMachine.source.name } : {},
    ),
    shown: firstMachine.id,
  });
  currentOpening.value = null;
  notice.value = {
    tone: "info",
    lines: ["Each is now a machine. To chain two, choose Add a step, and Compose."],
  };
}

/**
 * Gives one file a role and opens the files again. Another file that the user gave the same role
 * loses it, unless several files can share that role. Roles that the user has not set are detected
 * anew.
 */
export function reassignRole(earlier: Opening, changedIndex: number, role: Role): void {
  const files = earlier.request.files.map((file, index) => {
    const isDisplaced = file.role === role && !["nothing", "scores", "transcripts"].includes(role);
    return index === changedIndex
      ? { ...file, role }
      : { ...file, role: isDisplaced ? undefined : file.role };
  });
  reopen(earlier, { files });
}
