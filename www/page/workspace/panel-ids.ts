// Lesson files and embed addresses name panels by these ids, so an id never changes.
import { signal } from "@preact/signals";

export const PANELS = {
  tabs: "View tabs",
  result: "Result",
  beam: "θ and κ",
  transforms: "Transform switches",
  model: "Model text",
  input: "Input",
  playback: "Playback",
  graph: "Graph",
  polytope: "Polytope",
  trellis: "Trellis",
  metrics: "Metrics",
  before: "Before",
  after: "After",
  paths: "Best paths",
  steps: "Each step",
  "best-path": "The lost path",
  schedule: "θ over time",
  landscape: "Landscape",
  runs: "Runs",
  tradeoff: "Work against cost",
  recommendation: "Recommended θ",
  sweep: "Errors and work",
  values: "The set at each θ",
  utterances: "Utterances",
  equation: "Equation",
  spectrum: "Long-run cost",
  sum: "Every path",
  line: "Tropical line",
  halfspaces: "Halfspaces",
  plane: "Three-state plane",
} as const;

export type PanelId = keyof typeof PANELS;

const listed = new URLSearchParams(location.search).get("embed");

/** In embed mode, the parts to show. */
export const embedded = listed === null ? undefined : new Set(listed.split(","));

/** The panel that a lesson is talking about. */
export const spotlight = signal<PanelId | undefined>(undefined);

/** The attributes of a panel's element. */
export function panel(id: PanelId) {
  return {
    "data-panel": id,
    "data-spotlight": spotlight.value === id || undefined,
    hidden: embedded && !embedded.has(id),
  };
}
