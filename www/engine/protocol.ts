import type { Cycle } from "../../js/wasm/tropiscope.js";
import type { Workspace } from "../state/workspace";
import type { Results } from "./pieces";
import type { tasks } from "./tasks";

/** How much fits on the screen. */
export interface Viewport {
  /** Frames side by side in the trellis. */
  span: number;
  rows: number;
}

export type Inputs = Workspace & Viewport;

export type Stage = "model" | "symbol table" | "input" | "transform" | "decode" | "view";

export interface Problem {
  stage: Stage;
  message: string;
  line?: number;
  cycle?: Cycle;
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
