// What passes between the page and the engine's worker.
import type { Cycle, GraphView, Total } from "../../js/wasm/tropiscope.js";
import type { Fact } from "./facts";
import type { CellId, Results } from "./results";
import type { Tasks } from "./tasks";
import type { Workspace } from "./workspace";

/** Crosses in place of a large Uint8Array: posting that would copy it, but a Blob is shared. */
export interface Parcel {
  id: string;
  blob: Blob;
}

/** How much fits on the screen, what is pointed at, and how hard to work. None of it is saved. */
export interface Viewport {
  /** Frames side by side in the trellis. */
  span: number;
  rows: number;
  probe: CellId | null;
  /** Raised to ask for one more slice of a long job. */
  slicesAsked: number;
  /** The work allowed for a landscape, in arcs followed. */
  budget: number;
  /** What a lesson wants to know. */
  facts: Fact[];
}

/** The machines and steps that the one on show is made from, by id. */
export interface Ancestry {
  /** The machine at the head of its chain. */
  modelId: string;
  /** The chain short of the ε-removal and the pushing that it may end in, and their settings. */
  baseId: string;
  trim: boolean;
  total: Total;
  /** The chain short of that pushing. */
  unpushedId: string;
  /** That pushing, whether it is on or off. */
  pushStepId: string | null;
  isPushed: boolean;
}

export type Inputs = Workspace & Ancestry & Viewport;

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
  code: string;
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

/** `patch` has the inputs that have changed since the last request. */
export type Request =
  | { type: "start"; core: WebAssembly.Module }
  | { type: "evaluate"; patch: Partial<Inputs> }
  | { type: "task"; patch: Partial<Inputs>; id: number; name: keyof Tasks; argument: unknown };

export interface Progress {
  doing: string;
  share?: number;
}

export type Crash = { kind: "memory" } | { kind: "unloaded" } | { kind: "fault"; detail: string };

export type Reply =
  | { type: "evaluated"; evaluation: Evaluation }
  | { type: "progress"; progress: Progress }
  | { type: "done"; id: number; value?: unknown; error?: string }
  | { type: "crashed"; crash: Crash };
