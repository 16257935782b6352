// Works out how opened files change the workspace's input (its symbols or scores) and its
// transcripts. The Rust core has already detected each file's role, and `filePlan` is its result. A
// `Content` in that plan is a file's index, or a text that the core generated. A patch is the set
// of workspace fields to change.

import type { Content } from "../../../js/wasm/tropiscope.js";
import type { FilePlanResult, OpenedFile } from "../../messages/tasks";
import type { Workspace } from "../../messages/workspace";
import type { Sources } from "./sources";

/** The change to the workspace's input, and the input files that it leaves out. */
export interface InputPatch {
  /** The first input that is used, or undefined if there is no input. */
  input: Content | undefined;
  patch: Partial<Workspace>;
  /** The indices of the further strings, which the page has no room for. */
  skippedFiles: number[];
}

/**
 * Returns the change to the workspace's input. The page holds one symbol string at a time, so any
 * others are skipped. A string to which the user gave a role takes precedence.
 */
export async function planInput(
  { scores, chain, inputs }: FilePlanResult,
  files: OpenedFile[],
  sources: Sources,
): Promise<InputPatch> {
  const input =
    inputs.find((content) => "file" in content && files[content.file]?.role) ?? inputs[0];
  if (!input) return { input, patch: {}, skippedFiles: [] };
  if (sources.isOpen(input)) {
    // The scores were open already. A new CTC vocabulary or Kaldi model reveals what kind of scores
    // they are, and a new model reveals whether they are transposed.
    const [model] = chain.machines;
    const isKindKnown = model?.options.kind === "alphabet" || model?.transitionModel != null;
    const kind = isKindKnown && {
      scoreKind: scores?.scoreKind,
      isKindPerFile: scores?.isKindPerFile,
    };
    return {
      input,
      patch: scores ? { transposed: scores.transposed, ...kind } : {},
      skippedFiles: [],
    };
  }
  if (scores) {
    const source = await sources.scores(
      inputs.flatMap((content) => ("file" in content ? content.file : [])),
    );
    return {
      input,
      patch: { inputMode: "scores", scores: source, utterance: null, ...scores },
      skippedFiles: [],
    };
  }
  // A string that was written as a machine is a generated text with its file's name.
  const indexOf = (content: Content) =>
    "file" in content
      ? content.file
      : files.findIndex(({ name }) => name === content.generated.name);
  const skippedFiles = inputs.filter((content) => content !== input).map(indexOf);
  return { input, patch: { inputMode: "symbols", symbols: sources.of(input) }, skippedFiles };
}

/**
 * Returns the change to the workspace's transcripts. New transcripts also open the test-set lab.
 * When new scores arrive without transcripts, the old transcripts are kept only if the model stays,
 * and they have utterance ids or the scores have the same file name.
 */
export function transcriptsPatch(
  filePlan: FilePlanResult,
  sources: Sources,
  current: Workspace,
  { scores, replacesMachines }: Pick<Partial<Workspace>, "scores"> & { replacesMachines: boolean },
): Partial<Workspace> {
  if (filePlan.transcripts)
    return { transcripts: sources.of(filePlan.transcripts), view: "tune", lab: "set" };
  const areSameFiles = scores?.name === current.scores.name;
  return scores && (replacesMachines || !(filePlan.areOpenTranscriptsKeyed || areSameFiles))
    ? { transcripts: null }
    : {};
}
