import type { Cycle, GraphView } from "../../js/wasm/tropiscope.js";
import type { Results } from "../engine-worker/results";
import type { tasks } from "../engine-worker/tasks";
import type { Workspace } from "../page/workspace/workspace";

/** A matrix of the step on show, and a row and column in it. */
export type CellId = [entry: number, row: number, column: number];

/** How much fits on the screen, what is pointed at, and how hard to work. None of it is saved. */
export interface Viewport {
  /** Frames side by side in the trellis. */
  span: number;
  rows: number;
  probe: CellId | null;
  /** Raised to ask for one more slice of a long job. */
  effort: number;
  /** The work allowed for a landscape, in arcs followed. */
  budget: number;
  /** What a lesson wants to know. */
  facts: string[];
}

export const LANDSCAPE_BUDGET = 4e8;

export const FIRST_VIEWPORT: Viewport = {
  span: 36,
  rows: 24,
  probe: null,
  effort: 0,
  budget: LANDSCAPE_BUDGET,
  facts: [],
};

export type Inputs = Workspace & Viewport;

export type Stage =
  | "model"
  | "symbol table"
  | "input"
  | "transform"
  | "decode"
  | "matrix"
  | "algebra"
  | "tune"
  | "view";

export interface Problem {
  stage: Stage;
  message: string;
  line?: number;
  cycle?: Cycle;
  /** The machine that the cycle is in. */
  graph?: GraphView;
}

export interface Evaluation {
  /** Only what differs from the last evaluation. */
  changed: Partial<Results>;
  /** The results that could not be renewed, and so are out of date. */
  failed: (keyof Results)[];
  problems: Problem[];
}

export type Tasks = typeof tasks;

export type Request =
  | { type: "start"; core: WebAssembly.Module }
  | { type: "evaluate"; patch: Partial<Inputs> }
  | { type: "task"; id: number; name: keyof Tasks; argument: unknown };

export interface Progress {
  doing: string;
  share?: number;
}

export type Reply =
  | { type: "evaluated"; evaluation: Evaluation }
  | { type: "progress"; progress: Progress }
  | { type: "done"; id: number; value?: unknown; error?: string }
  | { type: "crashed"; reason: string };
