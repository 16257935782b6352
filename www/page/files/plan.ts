// What opening some files would change, and whether they can all be read.
import type { FileFindings, OpenedFile, Use } from "../../messages/tasks";
import type { Machine, Source, Workspace } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isExampleSource } from "../examples";
import { BLANK, BLANK_MACHINE } from "../workspace/blank";
import { addMachine, changeModel, modelOf } from "../workspace/chain";
import { SCORE_KINDS } from "./uses";

export interface Plan {
  /** For each file. */
  uses: Use[];
  /** What the files have become. */
  sources: Source[];
  patch: Partial<Workspace>;
  /** Whether a new model takes the place of all the machines. */
  replacesMachines: boolean;
  notes: string[];
  /** Why the patch should not be applied. */
  errors: string[];
}

/** Where a model among the files goes. */
export type Destination = "new work" | "another machine";

interface Found extends FileFindings {
  source: Source;
}

/** What belonged to the old model goes with it. */
const OF_THE_MODEL = [
  "example",
  "steps",
  "shown",
  "boxStates",
  "centres",
  "schedule",
  "controller",
  "pins",
  "frame",
] as const;

const usedAs = (files: Found[], ...uses: Use[]) => files.find(({ use }) => uses.includes(use));

function newModel(
  files: Found[],
  hmmText: string | undefined,
  current: Workspace,
): (Partial<Machine> & { source: Source }) | undefined {
  const [model, words, alphabet] = [
    usedAs(files, "model"),
    usedAs(files, "words"),
    usedAs(files, "alphabet"),
  ];
  if (model) return { source: model.source };
  if (words) return { source: words.source, kind: "words" };
  if (alphabet) {
    const hints = usedAs(files, "scores")?.scores;
    const blank = hints ? (hints.blankIsLast ? "last" : "first") : modelOf(current).blank;
    return { source: alphabet.source, kind: "alphabet", blank };
  }
  if (hmmText === undefined) return undefined;
  const tables = files.filter(({ use }) => use.startsWith("hmm"));
  return {
    source: { name: tables.map(({ source }) => source.name).join(" + "), content: hmmText },
  };
}

function tablesAmong(files: Found[]): Partial<Machine> {
  const inputs = usedAs(files, "inputSymbols", "bothSymbols");
  const outputs = usedAs(files, "outputSymbols", "bothSymbols");
  return {
    ...(inputs && { inputSymbols: inputs.source }),
    ...(outputs && { outputSymbols: outputs.source }),
  };
}

function inputAmong(files: Found[]): Partial<Workspace> {
  const [symbols, scores] = [usedAs(files, "symbols"), usedAs(files, "scores")];
  const scoreKind = scores?.scores?.kind ?? "cost";
  return {
    ...(symbols && { symbols: symbols.source, inputMode: "symbols" }),
    ...(scores && { scores: scores.source, inputMode: "scores", scoreKind, utterance: null }),
  };
}

function forNewWork(
  machine: Partial<Machine>,
  input: Partial<Workspace>,
  current: Workspace,
): Partial<Workspace> {
  // An example's input means nothing to another model, whereas the user's own may be meant for it.
  const dropsInput =
    !input.inputMode &&
    current.inputMode !== "sampled" &&
    isExampleSource(current[current.inputMode]);
  return {
    ...Object.fromEntries(OF_THE_MODEL.map((field) => [field, BLANK[field]])),
    machines: [{ ...BLANK_MACHINE, ...machine }],
    ...(input.scores && { scale: 1 }),
    ...(dropsInput && { inputMode: "symbols", symbols: BLANK.symbols, scores: BLANK.scores }),
  };
}

async function faultsIn(
  patch: Partial<Workspace>,
  next: Workspace,
  changed: Source | null | undefined,
): Promise<string[]> {
  const faults: [Source | null | undefined, string | undefined][] = [
    [changed, changed ? await runTask("readingFault", modelOf(next)) : undefined],
  ];
  if (patch.scores && patch.inputMode === "scores") {
    const { scores, scoreKind, scale, utterance } = next;
    faults.push([scores, await runTask("scoresFault", { scores, scoreKind, scale, utterance })]);
  }
  return faults.flatMap(([source, fault]) => (fault ? [`${source?.name}: ${fault}`] : []));
}

function notesOn(files: Found[], patch: Partial<Workspace>, blank: string | undefined): string[] {
  const notes = files.flatMap(({ source, text, warnings }) =>
    text === undefined ? [] : warnings.map((warning) => `${source.name}: ${warning}`),
  );
  if (patch.scoreKind)
    notes.push(
      `The scores look like ${SCORE_KINDS[patch.scoreKind]}. Check their kind and scale under Input.`,
    );
  if (blank)
    notes.push(`Unless the alphabet names it, the blank is taken to be the ${blank} column.`);
  if (patch.symbols === BLANK.symbols)
    notes.push("Now type an input, open one, or choose Sampled.");
  return notes;
}

export async function planOpening(
  opened: OpenedFile[],
  current: Workspace,
  destination: Destination,
): Promise<Plan> {
  const findings = await runTask("inspectFiles", opened);
  const files = findings.files.map((found, index): Found => {
    const { name, bytes } = opened[index] as OpenedFile;
    return { ...found, source: { name, content: found.text ?? bytes } };
  });
  const [model, tables, input] = [
    newModel(files, findings.hmmText, current),
    tablesAmong(files),
    inputAmong(files),
  ];
  const changed = model?.source ?? tables.inputSymbols ?? tables.outputSymbols;
  const replacesMachines = model !== undefined && destination === "new work";

  let ofMachines: Partial<Workspace> = {};
  if (replacesMachines) ofMachines = forNewWork({ ...model, ...tables }, input, current);
  else if (model)
    ofMachines = addMachine(current, { ...model, ...tables, name: model.source.name });
  else if (changed) ofMachines = changeModel(current, tables);
  const patch = { ...ofMachines, ...input };

  const faults = await faultsIn(
    patch,
    { ...current, ...patch },
    findings.errors.length === 0 ? changed : undefined,
  );
  return {
    uses: files.map(({ use }) => use),
    sources: [...files.map(({ source }) => source), ...(model ? [model.source] : [])],
    patch,
    replacesMachines,
    notes: notesOn(files, patch, model?.blank),
    errors: [...findings.errors, ...faults],
  };
}
