import { computed, effect, signal } from "@preact/signals";
import type { Role } from "../../../js/wasm/tropiscope.js";
import type { OpenedFile } from "../../messages/tasks";
import type { Source, Workspace } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isExampleSource, withoutFalseExample } from "../examples";
import { endLesson, openLesson } from "../lessons/session";
import { fromJson, hasFormat, isWorkspaceFile, LESSON_FORMAT } from "../storage/document";
import { startPiece } from "../storage/my-work";
import { currentPiece } from "../storage/saving";
import { LARGEST_WORKSPACE_FILE } from "../storage/workspace-file";
import { notice, reportFailure } from "../widgets/notices";
import { BLANK_MACHINE } from "../workspace/blank";
import { readBytes } from "../workspace/bytes";
import { changeMachine, sourcesIn } from "../workspace/chain";
import { difference } from "../workspace/signals";
import { commit, currentWork, model, snapshot, travels, workspace } from "../workspace/store";
import { type Destination, type Plan, planOpening, type Request } from "./plan";

const LARGEST_FILE = 256 * 2 ** 20;

export interface Opening {
  request: Request;
  /** The workspace without these files. */
  before: Workspace;
  plan: Plan;
  /** What they last did to the page, which a change of their roles takes back. */
  applied?: { after: Workspace; sources: Source[]; isNewPiece: boolean; standing: string[] };
}

/** The files opened last and what was made of them, while that is on show. */
export const opening = signal<Opening | null>(null);

const lastApplied = signal<{ warnings: string[]; after: Workspace } | null>(null);

effect(() => {
  currentWork.value;
  opening.value = null;
  lastApplied.value = null;
});

// After an undo, the roles in the report would no longer be the workspace's.
effect(() => {
  travels.value;
  opening.value = null;
});

const WARNED_OF = ["machines", "inputMode", "scores", "scoreKind", "transposed"] as const;
const SCALE_WARNING = "Check the scale.";

/** What was guessed or left out in opening files, until the user changes what they became. */
export const openingWarnings = computed(() => {
  const last = lastApplied.value;
  return last && WARNED_OF.every((field) => workspace[field] === last.after[field])
    ? last.warnings.filter((warning) => workspace.scale === 1 || !warning.startsWith(SCALE_WARNING))
    : [];
});

/** A set can have thousands of these, and none is worth a look inside. */
const SURELY_DATA = /\.(npy|npz|ark|wav|flac|mp3)$/;

/** The first of the files that is a lesson, and the first that is a workspace. */
async function findDocuments(files: OpenedFile[]): Promise<(OpenedFile | undefined)[]> {
  const candidates = files.filter(({ name }) => !SURELY_DATA.test(name));
  const heads = await Promise.all(candidates.map(({ blob }) => readBytes(blob.slice(0, 4096))));
  const tests = [(head: Uint8Array) => hasFormat(head, LESSON_FORMAT), isWorkspaceFile];
  return tests.map((test) => candidates[heads.findIndex(test)]);
}

/** Its size is checked before it is read into memory. */
function readDocument({ name, blob }: OpenedFile, largest: number): Promise<Uint8Array> {
  if (blob.size > largest) throw new Error(`${name} is over the limit of ${largest / 2 ** 20} MB.`);
  return readBytes(blob);
}

async function openWorkspaceFile(file: OpenedFile): Promise<void> {
  const bytes = await readDocument(file, LARGEST_WORKSPACE_FILE);
  // Only the page itself writes one so large, and then in UTF-8.
  const text =
    bytes.length > LARGEST_FILE ? new TextDecoder().decode(bytes) : await runTask("textOf", bytes);
  const saved = fromJson(text, "The workspace file");
  const workspace = await withoutFalseExample(saved.workspace);
  endLesson();
  startPiece(workspace, saved.name);
  notice.value = {
    tone: "info",
    lines: [`Opened the workspace ${file.name} as a new piece of My work.`],
  };
}

export async function openFiles(
  chosen: File[],
  destination: Destination = "new work",
): Promise<void> {
  if (chosen.length === 0) return;
  try {
    const files = chosen.map((blob) => ({ name: blob.name, blob }));
    const [taught, saved] = await findDocuments(files);
    if (taught)
      return await openLesson(await runTask("textOf", await readDocument(taught, LARGEST_FILE)));
    if (!saved) return await open({ files, destination });
    if (files.length > 1) throw new Error(`${saved.name} is a whole workspace. Open it by itself.`);
    await openWorkspaceFile(saved);
  } catch (error) {
    reportFailure("Nothing was opened.", error);
  }
}

/** The workspace as it would be without the files: as before them, with what has been done since. */
function withoutFiles(earlier: Pick<Opening, "before" | "applied"> | undefined): Workspace {
  if (!earlier?.applied) return snapshot();
  const { machines, steps, shown, ...since } = difference(earlier.applied.after, snapshot());
  // These three make sense only together.
  const chain = machines || steps || shown ? snapshot() : earlier.before;
  return {
    ...earlier.before,
    ...since,
    machines: chain.machines,
    steps: chain.steps,
    shown: chain.shown,
  };
}

async function open(request: Request, earlier?: Opening): Promise<void> {
  const [work, { machines, steps, shown }] = [currentWork.peek(), snapshot()];
  const plan = await planOpening(request, withoutFiles(earlier));
  const isSameWork = work === currentWork.peek();
  const now = snapshot();
  if (!isSameWork || now.machines !== machines || now.steps !== steps || now.shown !== shown)
    return open(request, isSameWork ? earlier : undefined);

  notice.value = null;
  const planned = {
    request,
    plan,
    before: earlier?.applied ? earlier.before : now,
    applied: earlier?.applied,
  };
  opening.value = plan.errors.length + plan.choices.length === 0 ? apply(planned) : planned;
}

/** Whether something that the user typed or opened earlier would be gone. */
function losesWork(next: Workspace, fromTheseFiles: Source[]): boolean {
  const kept = [...sourcesIn(next), ...fromTheseFiles];
  const isOwn = (source: Source) => source.content.length > 0 && !isExampleSource(source);
  return sourcesIn(snapshot()).some((source) => !kept.includes(source) && isOwn(source));
}

/** Files that would take the place of the user's work start a new piece, and leave the old as it is. */
export function apply(planned: Opening): Opening {
  const { plan, applied } = planned;
  const before = withoutFiles(planned);
  const next = { ...before, ...plan.patch };
  const isNewPiece =
    (plan.replacesMachines && !applied?.isNewPiece) || losesWork(next, applied?.sources ?? []);
  const leavesWork = isNewPiece && currentPiece().isKept.peek();
  // A symbol table that comes later leaves the doubts about the scores standing.
  const keepsInput = !plan.replacesMachines && !plan.patch.inputMode;
  const standing = applied?.standing ?? (keepsInput ? openingWarnings.peek() : []);
  if (plan.replacesMachines) endLesson();
  if (isNewPiece) startPiece(next);
  else commit(next);
  lastApplied.value = {
    warnings: [...(keepsInput ? standing : []), ...plan.warnings],
    after: snapshot(),
  };
  const notes = leavesWork ? [...plan.notes, "What was here before is in My work."] : plan.notes;
  return {
    ...planned,
    before,
    plan: { ...plan, notes },
    applied: {
      after: snapshot(),
      sources: plan.sources,
      standing,
      isNewPiece: isNewPiece || Boolean(applied?.isNewPiece),
    },
  };
}

/** Opens the same files again, in place of the last time. */
export function reopen(earlier: Opening, change: Partial<Request>): void {
  open({ ...earlier.request, ...change }, earlier).catch((error) =>
    reportFailure("Nothing was changed.", error),
  );
}

/** The files that look like machines, and that the plan or its first choice leaves out. */
export function spareMachines({ request, plan }: Opening): OpenedFile[] {
  const roles = plan.choices[0]?.roles ?? plan.roles;
  const spare = request.files.filter(
    (_, place) => plan.looks[place] === "model" && roles[place] === "nothing",
  );
  return spare.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

/** Opens those too, each as a machine of its own, with whichever of the symbol tables suit it. */
export async function openAllMachines(earlier: Opening): Promise<void> {
  const { request, plan } = earlier;
  const roles = plan.choices[0]?.roles ?? plan.roles;
  const isStopped = () =>
    Boolean(opening.peek()?.plan.errors.length || opening.peek()?.plan.choices.length);
  if (plan.choices.length > 0)
    await open(
      { ...request, files: request.files.map((file, place) => ({ ...file, role: roles[place] })) },
      earlier,
    );
  const first = model.peek();
  const tables = request.files
    .filter((_, place) => plan.looks[place] === "table")
    .map((file) => ({ ...file, role: undefined }));
  for (const file of spareMachines(earlier)) {
    if (isStopped()) return;
    await open({
      ...request,
      files: [{ ...file, role: "model" }, ...tables],
      destination: "another machine",
    });
  }
  if (isStopped()) return;
  const isUnnamed = first.name === BLANK_MACHINE.name;
  commit({
    ...changeMachine(workspace, first.id, isUnnamed ? { name: first.source.name } : {}),
    shown: first.id,
  });
  opening.value = null;
  notice.value = {
    tone: "info",
    lines: ["Each is now a machine. To chain two, choose Add a step, and Compose."],
  };
}

/** The files that the user has not spoken of are worked out anew around this one. */
export function reassign(earlier: Opening, changed: number, role: Role): void {
  const files = earlier.request.files.map((file, index) => {
    const isDisplaced = file.role === role && !["nothing", "scores", "transcripts"].includes(role);
    return index === changed
      ? { ...file, role }
      : { ...file, role: isDisplaced ? undefined : file.role };
  });
  reopen(earlier, { files });
}
