// Shorthand for examples that have several machines and steps.
import type { OperationName } from "../../../js/generated/catalogue.js";
import type { Machine, Step } from "../../messages/workspace";
import { BLANK_MACHINE, typed } from "../workspace/blank";

export function machine(name: string, text: string, rest: Partial<Machine> = {}): Machine {
  return { ...BLANK_MACHINE, id: name, name, source: typed(text), ...rest };
}

export function step(id: string, operation: OperationName, operands: string[], name = ""): Step {
  return { id, name, operation, operands, settings: {}, enabled: true };
}

/** The steps that opening such files sets up, for machines called T, Lexicon and G. */
export const RECOGNISER_STEPS = [
  step("L", "fitLexicon", ["Lexicon", "T"], "L, fitted"),
  step("LG", "compose", ["L", "G"], "L ∘ G"),
  step("det", "determinize", ["LG"], "det(L ∘ G)"),
  step("min", "minimize", ["det"], "min(det(L ∘ G))"),
  step("graph", "compose", ["T", "min"], "T ∘ min(det(L ∘ G))"),
];
