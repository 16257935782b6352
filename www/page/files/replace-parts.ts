// Replaces parts of the open recogniser (its CTC vocabulary, lexicon or grammar) with newly opened
// files. Each file replaces the part of its own kind, and the steps that build the decoding graph
// from the parts stay as they are.
//
// `filePlan` holds the role that the engine detected for each file. A source is a file's name and
// content.

import type { Role } from "../../../js/wasm/tropiscope.js";
import type { FilePlanResult } from "../../messages/tasks";
import type { Machine, Workspace } from "../../messages/workspace";
import { changeMachine, dependenciesOf } from "../workspace/chain";
import { enclosingRecogniser } from "../workspace/chain-info.js";
import type { Sources } from "./sources";

/** The workspace's machines after the replacement, with the messages to show about it. */
export interface PartReplacement {
  machines: Machine[];
  /** The role of each file. */
  roles: Role[];
  notes: string[];
  warnings: string[];
}

/** The kind of machine that a file with each role replaces. */
const KIND_BY_ROLE: Partial<Record<Role, Machine["kind"]>> = {
  alphabet: "alphabet",
  lexicon: "lexicon",
  languageModel: "arpa",
  words: "grammar",
};

/**
 * Returns the replacement, or undefined unless a recogniser is open and every used file replaces
 * one of its parts. A word list is skipped with a warning if the recogniser has both a lexicon and
 * a language model.
 */
export function replaceParts(
  current: Workspace,
  filePlan: FilePlanResult,
  sources: Sources,
): PartReplacement | undefined {
  const recogniser = enclosingRecogniser(current);
  // The engine's plan disables minimization if the new language model has a negative cycle. The
  // existing steps would fail on such a model.
  const { machines, steps } = filePlan.chain;
  if (!recogniser || steps.some(({ operation, enabled }) => operation === "minimize" && !enabled))
    return undefined;
  const usedIds = dependenciesOf(current, recogniser.graphId);
  const findPart = (kind: Machine["kind"]) =>
    current.machines.find((machine) => machine.kind === kind && usedIds.has(machine.id));
  const roles = filePlan.files.map(({ role }) => role);
  const replacement: PartReplacement = {
    machines: current.machines,
    roles,
    notes: [],
    warnings: [],
  };

  for (const [index, source] of sources.added.entries()) {
    const role = roles[index] ?? "nothing";
    if (role === "nothing") continue;
    // A large language model needs other steps than a small one, so it replaces only a part that is
    // applied during the search too. A small model may take the place of either.
    const isApplied = machines.some(({ options }) => options.kind === "ngrams");
    const kind = role === "languageModel" && isApplied ? "ngrams" : KIND_BY_ROLE[role];
    if (kind === "grammar" && findPart("lexicon") && (findPart("arpa") ?? findPart("ngrams"))) {
      roles[index] = "nothing";
      replacement.warnings.push(`${source.name} was not used: the words are those of the lexicon.`);
      continue;
    }
    // A language model may also replace a word-list grammar, if the recogniser has a lexicon.
    const oldPart =
      kind &&
      (findPart(kind) ??
        (kind === "arpa" && findPart("lexicon") ? findPart("grammar") : undefined));
    if (!oldPart) return undefined;
    // A part's name may include its file's name. The callback keeps a `$` in the new name literal.
    const name = oldPart.source.name
      ? oldPart.name.replace(oldPart.source.name, () => source.name)
      : oldPart.name;
    const [tokens] = machines;
    const part = kind === "alphabet" && tokens ? sources.machine(tokens) : { kind, source };
    Object.assign(
      replacement,
      changeMachine({ ...current, ...replacement }, oldPart.id, { ...part, name }),
    );
    replacement.notes.push(
      `${source.name} took the place of ${oldPart.source.name || oldPart.name}.`,
    );
  }
  return replacement.notes.length + replacement.warnings.length > 0 ? replacement : undefined;
}

/** Returns the notes that say what was discarded when a recogniser had to be built anew. */
export function describeRebuild(before: Workspace, after: Workspace): string[] {
  const sources = after.machines.map(({ source }) => source);
  const removedMachines = before.machines.filter(({ source }) => !sources.includes(source));
  return [
    ...(before.steps.length > 0 ? ["The steps were set up anew for these parts."] : []),
    ...removedMachines.map(({ name }) => `${name} is no longer used.`),
  ];
}
