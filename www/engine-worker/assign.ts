// Which file is which, where the user has not said.
import { borrowing } from "../../js/handle.js";
import { fittingSides, type Inspection, inspect } from "../../js/wasm/tropiscope.js";
import type { Use } from "../messages/tasks";
import type { Source, Workspace } from "../messages/workspace";
import { bytesOf, readTable } from "./readers";
import { isRefusal } from "./stage";

export interface Inspected extends Inspection {
  source: Source;
  use?: Use;
}

/** What is on the page already, which a file may be meant for. */
type Current = Pick<Workspace, "inputMode" | "scores"> & { model: Source };

type Attempt = <T>(name: string, work: () => T) => T | undefined;

/** Fills in `use` for every file. */
export function assignUses(files: Inspected[], current: Current, attempt: Attempt): void {
  const open = () => files.filter((file) => !file.use);
  const holder = (use: Use) => files.find((file) => file.use === use);
  const claim = (file: Inspected | undefined, use: Use) => {
    if (file && !holder(use)) file.use = use;
  };
  const hasModel = () =>
    files.some(
      ({ use }) =>
        use === "model" || use === "alphabet" || use === "words" || use?.startsWith("hmm"),
    );

  // A JSON alphabet looks like a model, and a numbered one like a symbol table, until its size tells.
  const scores = files.find((file) => file.scores && (file.use ?? "scores") === "scores");
  const isMachine = (file: Inspected) =>
    file.role === "model" && !file.text?.trimStart().startsWith("{");
  if (!hasModel() && !files.some(isMachine)) {
    const columns =
      scores?.scores?.columns ??
      (files.length === 1 && files[0]?.role === "symbols" ? columnsOf(current) : undefined);
    claim(
      open().find(
        (file) => file !== scores && columns !== undefined && file.alphabetColumns === columns,
      ),
      "alphabet",
    );
  }
  if (!hasModel())
    claim(
      open().find((file) => file.role === "model"),
      "model",
    );

  if (!hasModel())
    claim(
      open().find((file) => file.role === "words"),
      "words",
    );

  const tables = open().filter((file) => file.scores?.hmmTable);
  if (!holder("model") && !holder("alphabet") && (tables.length > 1 || hasModel())) {
    for (const file of tables) claim(file, file.scores?.hmmTable ?? "nothing");
    // Two square tables: the second can only be the emissions.
    claim(
      tables.find((file) => !file.use),
      "hmmEmissions",
    );
  }
  for (const role of ["scores", "symbols"] as const)
    claim(
      open().find((file) => file.role === role),
      role,
    );

  const model = holder("model")?.source ?? current.model;
  for (const file of open().filter(({ role }) => role === "symbol-table" || role === "words")) {
    file.use = attempt(file.source.name, () =>
      sideFor(file.source, model, (use) => !holder(use) && !holder("bothSymbols")),
    );
  }
  for (const file of open()) file.use = "nothing";
}

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
}

/** Of scores that the user opened earlier. */
function columnsOf({ inputMode, scores }: Current): number | undefined {
  if (inputMode !== "scores" || !scores.name) return undefined;
  return unlessRefused(() => inspect(scores.name, bytesOf(scores.content)))?.scores?.columns;
}

/** The labels decide. The file's name only breaks a tie. */
function sideFor(table: Source, model: Source, isFree: (use: Use) => boolean): Use {
  // A fault in the model is reported under its own name.
  const fits = borrowing(readTable(table), (symbols) =>
    unlessRefused(() => fittingSides(bytesOf(model.content), symbols)),
  );
  const input = (fits?.input ?? true) && isFree("inputSymbols");
  const output = (fits?.output ?? true) && isFree("outputSymbols");
  const saysInput = /isym|input|phone|token|^in\b/i.test(table.name);
  const saysOutput = /osym|output|^out\b/i.test(table.name);
  if (input && output && !saysInput && !saysOutput)
    return fits?.isShared ? "bothSymbols" : "outputSymbols";
  if (input && !(output && saysOutput)) return "inputSymbols";
  return output ? "outputSymbols" : "nothing";
}
