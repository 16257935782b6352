// Works out, in the worker, what opening some files would do, and whether they can all be read.
import { joinTables } from "../../js/input.js";
import { inspect, type ScoreKind, textOf } from "../../js/wasm/tropiscope.js";
import { EXAMPLES } from "../page/examples";
import { SCORE_KINDS, type Use } from "../page/files/uses";
import { BLANK, type Source, type Workspace } from "../page/workspace/workspace";
import { assignUses, type Inspected } from "./assign";
import { readModel, readScores } from "./readers";
import { doing, isRefusal, StageError } from "./stage";

export interface OpenedFile {
  name: string;
  bytes: Uint8Array;
  /** The user's choice, if they have made one. */
  use?: Use;
}

export interface Plan {
  /** For each file. */
  uses: Use[];
  patch: Partial<Workspace>;
  notes: string[];
  /** Why the patch should not be applied. */
  errors: string[];
}

export function planOpening({ files, current }: { files: OpenedFile[]; current: Workspace }): Plan {
  doing("Opening files");
  const errors: string[] = [];
  const attempt = <T>(name: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!isRefusal(error) && !(error instanceof StageError)) throw error;
      errors.push(`${name}: ${error.message}`);
    }
  };
  const inspected = files.map(({ name, bytes, use }): Inspected | undefined => {
    const found = attempt(name, () => inspect(name, bytes));
    return found && { ...found, use, source: { name, content: found.text ?? bytes } };
  });
  const readable = inspected.filter((file) => file !== undefined);
  assignUses(readable, current, attempt);
  const patch = patchFor(readable, current);

  const next = { ...current, ...patch };
  const changed = patch.model ?? patch.inputSymbols ?? patch.outputSymbols;
  if (changed && errors.length === 0) attempt(changed.name, () => readModel(next).free());
  if (patch.scores && patch.inputMode === "scores")
    attempt(patch.scores.name, () => readScores(next).free());
  return {
    uses: inspected.map((file) => file?.use ?? "nothing"),
    patch,
    notes: notesOn(readable, patch),
    errors,
  };
}

const OF_THE_MODEL = [
  "example",
  "inputSymbols",
  "outputSymbols",
  "acceptor",
  "machineIndex",
  "boxStates",
  "schedule",
  "controller",
  "pins",
] as const;

/** What belonged to the old model goes with it. */
function forNewModel(model: Source, modelKind: Workspace["modelKind"]): Partial<Workspace> {
  return {
    ...Object.fromEntries(OF_THE_MODEL.map((field) => [field, BLANK[field]])),
    model,
    modelKind,
    removeEpsilons: false,
    push: false,
    frame: 1,
    centres: [],
  };
}

function hasExampleInput(current: Workspace): boolean {
  const own = EXAMPLES.find(({ id }) => id === current.example)?.settings;
  if (!own || current.inputMode === "sampled") return false;
  return own[current.inputMode]?.content === current[current.inputMode].content;
}

function patchFor(files: Inspected[], current: Workspace): Partial<Workspace> {
  const used = (...uses: Use[]) => files.find(({ use }) => use && uses.includes(use));
  const patch: Partial<Workspace> = {};
  const [model, alphabet, scores, symbols] = [
    used("model"),
    used("alphabet"),
    used("scores"),
    used("symbols"),
  ];
  const words = used("words");
  const tables = files.filter(({ use }) => use?.startsWith("hmm"));
  if (model) {
    Object.assign(patch, forNewModel(model.source, "machine"));
  } else if (words) {
    Object.assign(patch, forNewModel(words.source, "words"));
  } else if (alphabet) {
    const blank = scores?.scores ? (scores.scores.blankIsLast ? "last" : "first") : current.blank;
    Object.assign(patch, forNewModel(alphabet.source, "alphabet"), { blank });
  } else if (tables.length > 0) {
    const [start, transitions, emissions] = (
      ["hmmStart", "hmmTransitions", "hmmEmissions"] as const
    ).map((use) => used(use)?.source.content);
    const name = tables.map(({ source }) => source.name).join(" + ");
    Object.assign(
      patch,
      forNewModel(
        { name, content: joinTables({ start, transitions, emissions }, textOf) },
        "machine",
      ),
    );
  }
  const [inputs, outputs] = [
    used("inputSymbols", "bothSymbols"),
    used("outputSymbols", "bothSymbols"),
  ];
  if (inputs) patch.inputSymbols = inputs.source;
  if (outputs) patch.outputSymbols = outputs.source;
  if (symbols) Object.assign(patch, { symbols: symbols.source, inputMode: "symbols" });
  if (scores) {
    const scoreKind: ScoreKind = scores.scores?.kind ?? "cost";
    Object.assign(patch, {
      scores: scores.source,
      inputMode: "scores",
      scoreKind,
      utterance: null,
    });
    if (patch.model) patch.scale = 1;
  }
  // An example's input means nothing to another model, whereas the user's own may be meant for it.
  if (patch.model && !symbols && !scores && hasExampleInput(current)) {
    Object.assign(patch, { inputMode: "symbols", symbols: BLANK.symbols, scores: BLANK.scores });
  }
  return patch;
}

function notesOn(files: Inspected[], patch: Partial<Workspace>): string[] {
  const notes = files.flatMap(({ source, text, warnings }) =>
    text === undefined ? [] : warnings.map((warning) => `${source.name}: ${warning}`),
  );
  if (patch.scoreKind)
    notes.push(
      `The scores look like ${SCORE_KINDS[patch.scoreKind]}. Check their kind and scale under Input.`,
    );
  if (patch.blank)
    notes.push(`Unless the alphabet names it, the blank is taken to be the ${patch.blank} column.`);
  if (patch.symbols === BLANK.symbols)
    notes.push("Now type an input, open one, or choose Sampled.");
  return notes;
}
