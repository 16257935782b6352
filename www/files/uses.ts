/** What an opened file can serve as. */
export const USES = {
  model: "the model",
  inputSymbols: "input symbols",
  outputSymbols: "output symbols",
  bothSymbols: "input and output symbols",
  scores: "scores",
  symbols: "the input string",
  nothing: "not used",
} as const;

export type Use = keyof typeof USES;
