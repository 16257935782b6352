// The names that the page's menus show for the roles of opened files, the kinds of scores, and text
// encodings.

import type { Role, ScoreKind } from "../../../js/wasm/tropiscope.js";

export const ROLE_NAMES: Record<Role, string> = {
  model: "the model",
  inputSymbols: "input symbols",
  outputSymbols: "output symbols",
  bothSymbols: "input and output symbols",
  transitionModel: "Kaldi model",
  phones: "Kaldi phones",
  transcripts: "transcripts",
  scores: "scores",
  lengths: "lengths of a batch",
  symbols: "the input string",
  alphabet: "CTC vocabulary",
  words: "word list",
  lexicon: "lexicon",
  languageModel: "language model",
  hmmStart: "HMM start",
  hmmTransitions: "HMM transitions",
  hmmEmissions: "HMM emissions",
  hmmEnd: "HMM end",
  nothing: "not used",
};

export const SCORE_KINDS: Record<ScoreKind, string> = {
  cost: "costs",
  loglike: "log-likelihoods",
  prob: "probabilities",
  logit: "logits",
};

/** The encodings on offer for text that is not Unicode, by `TextDecoder`'s labels. */
export const ENCODINGS: Record<string, string> = {
  "windows-1252": "Western (Windows-1252)",
  gbk: "Chinese (GBK)",
  big5: "Chinese (Big5)",
  shift_jis: "Japanese (Shift-JIS)",
  "euc-jp": "Japanese (EUC-JP)",
  "euc-kr": "Korean (EUC-KR)",
  "windows-1251": "Cyrillic (Windows-1251)",
  "windows-1250": "Central European (Windows-1250)",
};
