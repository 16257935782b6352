import type { ScoreKind } from "../../../js/wasm/tropiscope.js";

/** What an opened file can serve as. */
export const USES = {
  model: "the model",
  inputSymbols: "input symbols",
  outputSymbols: "output symbols",
  bothSymbols: "input and output symbols",
  scores: "scores",
  symbols: "the input string",
  alphabet: "CTC alphabet",
  words: "word list",
  hmmStart: "HMM start",
  hmmTransitions: "HMM transitions",
  hmmEmissions: "HMM emissions",
  nothing: "not used",
} as const;

export type Use = keyof typeof USES;

export const SCORE_KINDS: Record<ScoreKind, string> = {
  cost: "costs",
  loglike: "log-likelihoods",
  prob: "probabilities",
  logit: "logits",
};
