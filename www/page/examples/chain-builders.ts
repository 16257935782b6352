// Helpers for examples that have a chain: several machines, and steps that each apply one operation
// to earlier machines or steps.

import type { OperationName } from "../../../js/generated/catalogue.js";
import type { Machine, Step } from "../../messages/workspace";
import { DEFAULT_MACHINE, textSource } from "../workspace/defaults.js";

/** Returns a machine that is parsed from `text`. Its id is its name. */
export function machine(name: string, text: string, overrides: Partial<Machine> = {}): Machine {
  return { ...DEFAULT_MACHINE, id: name, name, source: textSource(text), ...overrides };
}

/**
 * Returns an enabled step with default settings. `operands` are ids of machines or steps. A step
 * with an empty `name` is displayed under its operation's title.
 */
export function step(id: string, operation: OperationName, operands: string[], name = ""): Step {
  return { id, name, operation, operands, settings: {}, enabled: true };
}

/**
 * The steps that build the decoding graph T ∘ min(det(L ∘ G)) from machines named T (the token
 * topology), Lexicon and G (the grammar). Opening such files sets up the same steps. `fitLexicon`
 * makes L: it keeps the pronunciations that T's tokens can spell, puts T's separator or silence
 * between words, and adds disambiguation symbols.
 */
export const RECOGNISER_STEPS = [
  step("L", "fitLexicon", ["Lexicon", "T"], "L, fitted"),
  step("LG", "compose", ["L", "G"], "L ∘ G"),
  step("det", "determinize", ["LG"], "det(L ∘ G)"),
  step("min", "minimize", ["det"], "min(det(L ∘ G))"),
  step("graph", "compose", ["T", "min"], "T ∘ min(det(L ∘ G))"),
];
