// Works out how opened files change the workspace's input (its symbols or scores) and its
// transcripts. The Rust core has already detected each file's role, and `filePlan` is its result. A
// `Content` in that plan is a file's index, or a text that the core generated. A patch is the set
// of workspace fields to change.

import type { Content } from "../../../js/wasm/tropiscope.js";
import type { FilePlanResult, OpenedFile } from "../../messages/tasks";
import type { Workspace } from "../../messages/workspace";
import { DEFAULT_WORKSPACE } from "../workspace/defaults.js";
import type { Sources } from "./sources";

/**
 * Matches transcripts that have utterance ids: JSON, or a first line that begins with an id like
 * `spk1_003` (Kaldi's format) or ends in `(id)` (NIST's trn format).
 */
const TRANSCRIPTS_WITH_IDS = /^\s*(\{|\S*[\d_]|.*\)\s*(\n|$))/;

/** The change to the workspace's input, and the input files that it leaves out. */
export interface InputPatch {
  /** The first input that is used, or undefined if there is no input. */
  input: Content | undefined;
  patch: Partial<Workspace>;
  /** The index of each file that the engine would use but the page cannot, with the reason. */
  skippedFiles: [fileIndex: number, warning: string][];
}

/**
 * Returns the change to the workspace's input. The page holds one symbol string, or scores of one
 * kind, so any other input files are skipped. An input to which the user gave a role takes
 * precedence.
 */
export async function planInput(
  filePlan: FilePlanResult,
  files: OpenedFile[],
  sources: Sources,
): Promise<InputPatch> {
  const { scores, model, inputs } = filePlan;
  const input =
    inputs.find((content) => "file" in content && files[content.file]?.role) ?? inputs[0];
  if (!input) return { input, patch: {}, skippedFiles: [] };
  const scoreKind = scores?.kinds[inputs.indexOf(input)] ?? DEFAULT_WORKSPACE.scoreKind;
  if (sources.isOpen(input)) {
    // The scores were open already. A new CTC vocabulary or Kaldi model reveals what kind of scores
    // they are, and a new model reveals whether they are transposed.
    const isKindKnown = model?.recipe.kind === "alphabet" || model?.transitionModel != null;
    return {
      input,
      patch: scores ? { transposed: scores.transposed, ...(isKindKnown && { scoreKind }) } : {},
      skippedFiles: [],
    };
  }

  const isUsed = (content: Content, index: number) =>
    scores ? scores.kinds[index] === scoreKind : content === input;
  const fileIndices = (contents: Content[]) =>
    contents.flatMap((content) => ("file" in content ? content.file : []));
  const reason = scores
    ? "the page takes one kind of scores at a time"
    : "the page decodes one string at a time";
  const skippedFiles = fileIndices(inputs.filter((content, index) => !isUsed(content, index))).map(
    (fileIndex): [number, string] => [
      fileIndex,
      `${files[fileIndex]?.name} was not used: ${reason}.`,
    ],
  );
  if (!scores)
    return { input, patch: { inputMode: "symbols", symbols: sources.of(input) }, skippedFiles };
  // `lengths` has the true number of frames of each utterance in a padded batch.
  const { transposed, lengths = null } = scores;
  const source = await sources.scores(fileIndices(inputs.filter(isUsed)));
  return {
    input,
    patch: { inputMode: "scores", scores: source, scoreKind, transposed, lengths, utterance: null },
    skippedFiles,
  };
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
  const text = current.transcripts?.content ?? "";
  // Transcripts that are held as bytes are not inspected, and are assumed to have ids.
  const hasUtteranceIds = typeof text !== "string" || TRANSCRIPTS_WITH_IDS.test(text);
  const areSameFiles = scores?.name === current.scores.name;
  return scores && (replacesMachines || !(hasUtteranceIds || areSameFiles))
    ? { transcripts: null }
    : {};
}
