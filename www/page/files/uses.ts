import type { ScoreKind } from "../../../js/wasm/tropiscope.js";
import type { Use } from "../../messages/tasks";

export const USES: Record<Use, string> = {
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
};

export const SCORE_KINDS: Record<ScoreKind, string> = {
  cost: "costs",
  loglike: "log-likelihoods",
  prob: "probabilities",
  logit: "logits",
};
