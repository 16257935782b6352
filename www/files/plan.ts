// Works out, in the worker, what each opened file is for, and whether they can all be read.
import { borrowing } from "../../js/handle.js";
import { toBytes } from "../../js/input.js";
import { fittingSides, inspect, type ScoreKind } from "../../js/wasm/tropiscope.js";
import { readModel, readScores, readTable } from "../engine/readers";
import { doing, isRefusal, StageError } from "../engine/stage";
import { BLANK, type Source, type Workspace } from "../state/workspace";
import type { Use } from "./uses";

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

const KIND_NAMES: Record<ScoreKind, string> = {
  cost: "costs",
  loglike: "log-likelihoods",
  prob: "probabilities",
  logit: "logits",
};

export function planOpening({ files, current }: { files: OpenedFile[]; current: Workspace }): Plan {
  doing("Opening files");
  const plan: Plan = { uses: files.map(() => "nothing"), patch: {}, notes: [], errors: [] };
  const attempt = <T>(name: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!isRefusal(error) && !(error instanceof StageError)) throw error;
      plan.errors.push(`${name}: ${error.message}`);
    }
  };
  const found = files.flatMap((file, index) => {
    const seen = attempt(file.name, () => inspect(file.bytes));
    if (!seen) return [];
    const source: Source = { name: file.name, content: seen.text ?? file.bytes };
    if (seen.text !== undefined)
      plan.notes.push(...seen.warnings.map((text) => `${file.name}: ${text}`));
    return [{ ...seen, index, source, use: file.use }];
  });

  const next = () => ({ ...current, ...plan.patch });
  const isFree = (use: Use) => !plan.uses.includes(use) && !files.some((file) => file.use === use);
  // Tables come last, because which side they fit depends on the model.
  const isTable = (file: (typeof found)[number]) =>
    file.use ? file.use.endsWith("Symbols") : file.role === "symbol-table";
  for (const file of [...found.filter((file) => !isTable(file)), ...found.filter(isTable)]) {
    const guess = () => {
      if (file.role === "symbol-table") return sideFor(file.source, next().model, isFree);
      return isFree(file.role) ? file.role : "nothing";
    };
    const use = file.use ?? attempt(file.source.name, guess) ?? "nothing";
    plan.uses[file.index] = use;
    Object.assign(plan.patch, patchFor(use, file.source, file.scoreKind));
    if (use === "scores" && file.scoreKind) {
      const kind = KIND_NAMES[file.scoreKind];
      plan.notes.push(`The scores look like ${kind}. Check their kind and scale under Input.`);
    }
  }

  const { model, inputSymbols, outputSymbols, scores } = plan.patch;
  const changed = model ?? inputSymbols ?? outputSymbols;
  if (changed && plan.errors.length === 0) attempt(changed.name, () => readModel(next()).free());
  if (scores) attempt(scores.name, () => readScores(next()).free());
  return plan;
}

function patchFor(use: Use, source: Source, scoreKind?: ScoreKind): Partial<Workspace> {
  switch (use) {
    case "model": {
      const { example, inputSymbols, outputSymbols, acceptor, machineIndex, boxStates } = BLANK;
      const unset = { example, inputSymbols, outputSymbols, acceptor, machineIndex, boxStates };
      return {
        ...unset,
        model: source,
        removeEpsilons: false,
        push: false,
        frame: 1,
        schedule: [], controller: null, pins: [],
      };
    }
    case "scores":
      return {
        scores: source,
        inputMode: "scores",
        scoreKind: scoreKind ?? "cost",
        utterance: null,
      };
    case "symbols":
      return { symbols: source, inputMode: "symbols" };
    case "bothSymbols":
      return { inputSymbols: source, outputSymbols: source };
    case "nothing":
      return {};
    default:
      return { [use]: source };
  }
}

/** The labels decide. The file's name only breaks a tie. */
function sideFor(table: Source, model: Source, isFree: (use: Use) => boolean): Use {
  const fits = borrowing(readTable(table), (symbols) => {
    try {
      return fittingSides(toBytes(model.content), symbols);
    } catch (error) {
      // The model's own fault is reported under its own name.
      if (isRefusal(error)) return { input: true, output: true, isShared: true };
      throw error;
    }
  });
  const taken = !isFree("bothSymbols");
  const input = fits.input && !taken && isFree("inputSymbols");
  const output = fits.output && !taken && isFree("outputSymbols");
  const saysInput = /isym|input|phone|token|^in\b/i.test(table.name);
  const saysOutput = /osym|output|^out\b/i.test(table.name);
  if (input && output && !saysInput && !saysOutput)
    return fits.isShared ? "bothSymbols" : "outputSymbols";
  if (input && !(output && saysOutput)) return "inputSymbols";
  return output ? "outputSymbols" : "nothing";
}
