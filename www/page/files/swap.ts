// New parts for a recogniser that is open. Each takes the place of its kind, and the steps stay.
import type { Role } from "../../../js/wasm/tropiscope.js";
import type { Findings } from "../../messages/tasks";
import type { Machine, Source, Workspace } from "../../messages/workspace";
import { recogniserAround } from "../workspace/ancestry";
import { changeMachine, feeding } from "../workspace/chain";

export interface Swap {
  machines: Machine[];
  /** For each file. */
  roles: Role[];
  notes: string[];
  warnings: string[];
}

const KINDS: Partial<Record<Role, Machine["kind"]>> = {
  alphabet: "alphabet",
  lexicon: "lexicon",
  languageModel: "arpa",
  words: "grammar",
};

/** Nothing unless every file that is used is a part, and has a place. */
export function swapParts(current: Workspace, found: Findings, added: Source[]): Swap | undefined {
  const recogniser = recogniserAround(current);
  // A language model with a negative cycle needs other steps.
  if (!recogniser || found.recogniser?.steps.some(({ enabled }) => !enabled)) return undefined;
  const used = feeding(current, recogniser.graphId);
  const part = (kind: Machine["kind"]) =>
    current.machines.find((machine) => machine.kind === kind && used.has(machine.id));
  const roles = found.files.slice(0, added.length).map(({ role }) => role);
  const swap: Swap = { machines: current.machines, roles, notes: [], warnings: [] };

  for (const [place, source] of added.entries()) {
    const role = roles[place] ?? "nothing";
    if (role === "nothing") continue;
    const kind = KINDS[role];
    if (kind === "grammar" && part("lexicon") && part("arpa")) {
      roles[place] = "nothing";
      swap.warnings.push(`${source.name} was not used: the words are those of the lexicon.`);
      continue;
    }
    const old =
      kind && (part(kind) ?? (kind === "arpa" && part("lexicon") ? part("grammar") : undefined));
    if (!old) return undefined;
    const name = old.source.name ? old.name.replace(old.source.name, () => source.name) : old.name;
    const recipe = kind === "alphabet" ? found.model?.recipe : { kind };
    Object.assign(
      swap,
      changeMachine({ ...current, ...swap }, old.id, { ...recipe, name, source }),
    );
    swap.notes.push(`${source.name} took the place of ${old.source.name || old.name}.`);
  }
  return swap.notes.length + swap.warnings.length > 0 ? swap : undefined;
}

/** What to say when a recogniser is set up anew around a part of another kind. */
export function leftBehind(before: Workspace, after: Workspace): string[] {
  const sources = after.machines.map(({ source }) => source);
  const gone = before.machines.filter(({ source }) => !sources.includes(source));
  return [
    ...(before.steps.length > 0 ? ["The steps were set up anew for these parts."] : []),
    ...gone.map(({ name }) => `${name} is no longer used.`),
  ];
}
