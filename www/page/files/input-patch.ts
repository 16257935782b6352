// What the files of a plan make of the workspace's input and its transcripts.
import type { Content } from "../../../js/wasm/tropiscope.js";
import type { Findings, OpenedFile } from "../../messages/tasks";
import type { Workspace } from "../../messages/workspace";
import { BLANK } from "../workspace/blank";
import type { Sources } from "./sources";

/** JSON, or a first line that begins like `spk1_003` or ends in `(key)`. */
const KEYED = /^\s*(\{|\S*[\d_]|.*\)\s*(\n|$))/;

export interface InputPatch {
  /** The first of those that are used. */
  input: Content | undefined;
  patch: Partial<Workspace>;
  /** The files that the core would use and the page cannot, each with why. */
  setAside: [place: number, warning: string][];
}

export async function planInput(
  found: Findings,
  files: OpenedFile[],
  sources: Sources,
): Promise<InputPatch> {
  const { scores, model, inputs } = found;
  const input = inputs.find((one) => "file" in one && files[one.file]?.role) ?? inputs[0];
  if (!input) return { input, patch: {}, setAside: [] };
  const scoreKind = scores?.kinds[inputs.indexOf(input)] ?? BLANK.scoreKind;
  if (sources.isOpen(input)) {
    // Only now is it known that they come from a network or from Kaldi, and which way they run.
    const isKnown = model?.recipe.kind === "alphabet" || model?.transitionModel != null;
    return {
      input,
      patch: scores ? { transposed: scores.transposed, ...(isKnown && { scoreKind }) } : {},
      setAside: [],
    };
  }

  const isUsed = (one: Content, index: number) =>
    scores ? scores.kinds[index] === scoreKind : one === input;
  const placesOf = (some: Content[]) => some.flatMap((one) => ("file" in one ? one.file : []));
  const why = scores
    ? "the page takes one kind of scores at a time"
    : "the page decodes one string at a time";
  const setAside = placesOf(inputs.filter((one, index) => !isUsed(one, index))).map(
    (place): [number, string] => [place, `${files[place]?.name} was not used: ${why}.`],
  );
  if (!scores)
    return { input, patch: { inputMode: "symbols", symbols: sources.of(input) }, setAside };
  const { transposed, lengths = null } = scores;
  const source = await sources.scores(placesOf(inputs.filter(isUsed)));
  return {
    input,
    patch: { inputMode: "scores", scores: source, scoreKind, transposed, lengths, utterance: null },
    setAside,
  };
}

/** Transcripts that are open stay with their scores. They go on to new ones only for the same model, by their keys. */
export function transcriptsPatch(
  found: Findings,
  sources: Sources,
  current: Workspace,
  { scores, replacesMachines }: Pick<Partial<Workspace>, "scores"> & { replacesMachines: boolean },
): Partial<Workspace> {
  if (found.transcripts)
    return { transcripts: sources.of(found.transcripts), view: "tune", lab: "set" };
  const text = current.transcripts?.content ?? "";
  const hasKeys = typeof text !== "string" || KEYED.test(text);
  const areSameFiles = scores?.name === current.scores.name;
  return scores && (replacesMachines || !(hasKeys || areSameFiles)) ? { transcripts: null } : {};
}
