import type { ScoreKind, Total } from "../../js/wasm/tropiscope.js";

/** A file or something typed. It is bytes if it is binary or too long to edit. */
export interface Source {
  name: string;
  content: string | Uint8Array;
}

export const VIEWS = ["decode", "transform"] as const;
export type View = (typeof VIEWS)[number];

/** Everything that the user has chosen. All else on the page is computed from it. */
export interface Workspace {
  /** The example that this began as. */
  example: string | null;
  model: Source;
  inputSymbols: Source | null;
  outputSymbols: Source | null;
  /** Null lets the columns decide. */
  acceptor: boolean | null;
  machineIndex: number | null;

  inputMode: "symbols" | "scores";
  symbols: Source;
  scores: Source;
  scoreKind: ScoreKind;
  scale: number;
  utterance: string | null;

  removeEpsilons: boolean;
  trim: boolean;
  push: boolean;
  total: Total;

  /** Null is ∞. */
  theta: number | null;
  kappa: number | null;

  view: View;
  frame: number;
  /** Log-volume and entropy in place of ν and ε. */
  companions: boolean;
  /** The states that the user wants in the box; the cheapest survivors fill the other places. */
  boxStates: number[];
}

export const BLANK: Workspace = {
  example: null,
  model: { name: "", content: "" },
  inputSymbols: null,
  outputSymbols: null,
  acceptor: null,
  machineIndex: null,
  inputMode: "symbols",
  symbols: { name: "", content: "" },
  scores: { name: "", content: "" },
  scoreKind: "cost",
  scale: 1,
  utterance: null,
  removeEpsilons: false,
  trim: true,
  push: false,
  total: "arcs",
  theta: null,
  kappa: null,
  view: "decode",
  frame: 1,
  companions: false,
  boxStates: [],
};

export function typed(content: string): Source {
  return { name: "", content };
}
