import { signal } from "@preact/signals";
import type { OpenedFile, Plan } from "../../engine-worker/files";
import { runTask } from "../engine/client";
import { openLesson } from "../lessons/session";
import { fromJson, hasFormat, isWorkspaceFile, LESSON_FORMAT } from "../storage/document";
import { notice, reportFailure } from "../widgets/notices";
import { readBytes } from "../workspace/bytes";
import { replace, snapshot } from "../workspace/store";
import type { Workspace } from "../workspace/workspace";
import type { Use } from "./uses";

const LARGEST_FILE = 256 * 2 ** 20;

export interface Opening {
  files: OpenedFile[];
  /** The work before these files came. */
  current: Workspace;
  plan: Plan;
}

/** The files opened last and what was made of them, while that is on show. */
export const opening = signal<Opening | null>(null);

export async function openFiles(chosen: File[]): Promise<void> {
  if (chosen.length === 0) return;
  try {
    // Checked here too, so that a huge file is refused before it is read into memory.
    const huge = chosen.find((file) => file.size > LARGEST_FILE);
    if (huge) throw new Error(`${huge.name} is over the limit of 256 MB.`);
    const read = async (file: File) => ({
      name: file.name,
      bytes: await readBytes(file),
    });
    const files = await Promise.all(chosen.map(read));
    const taught = files.find(({ bytes }) => hasFormat(bytes, LESSON_FORMAT));
    if (taught) return await openLesson(await runTask("textOf", taught.bytes));
    const saved = files.find(({ bytes }) => isWorkspaceFile(bytes));
    if (!saved) return await open(files, snapshot());
    if (files.length > 1) throw new Error(`${saved.name} is a whole workspace. Open it by itself.`);
    replace(fromJson(await runTask("textOf", saved.bytes)));
    opening.value = null;
    notice.value = {
      tone: "info",
      lines: [`Opened the workspace ${saved.name}. Undo brings back what was here.`],
    };
  } catch (error) {
    reportFailure("Nothing was opened.", error);
  }
}

async function open(files: OpenedFile[], current: Workspace): Promise<void> {
  const plan = await runTask("planOpening", { files, current });
  notice.value = null;
  opening.value = { files, current, plan };
  if (plan.errors.length === 0) apply(opening.value);
}

export function apply({ current, plan }: Opening): void {
  replace({ ...current, ...plan.patch }, { isOwn: true });
}

/** Opens the same files again with one of them put to another use. */
export function reassign({ files, current, plan }: Opening, changed: number, use: Use): void {
  const assigned = files.map((file, index) => {
    const kept = plan.uses[index] === use ? undefined : plan.uses[index];
    return { ...file, use: index === changed ? use : kept };
  });
  open(assigned, current).catch((error) => reportFailure("Nothing was changed.", error));
}
