// The ids and titles of the page's panels. Lessons and the introductory tour highlight panels by
// id, and the URL of an embedded page (`?embed=graph,trellis`) lists the ids to show, so an id must
// never change.
import { signal } from "@preact/signals";

/** The title of each panel, by id. θ is the beam and κ is max-active. */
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
  lattice: "Word lattice",
  alternatives: "Alternatives",
  confidence: "Confidence",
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
  "weight-map": "Weight map",
  sentences: "Sentences",
  "set-map": "Errors over the plane",
  equation: "Equation",
  spectrum: "Long-run cost",
  sum: "Every path",
  line: "Graph of min(α + x, β)",
  halfspaces: "Halfspaces",
  plane: "Three-state plane",
  polynomial: "Polynomial",
  roots: "Graph and roots",
  "lower-hull": "Lower hull",
  curve: "Curve",
  subdivision: "Dual subdivision",
  surface: "Graph of p",
  intersection: "Stable intersection",
  "mixed-cells": "Mixed cells",
  amoeba: "Amoeba",
  triangle: "Three lengths",
  points: "Points",
  "convex-hull": "Tropical hull",
  polytrope: "Polytrope",
  reweighted: "Reweighted machine",
  generators: "Generators",
} as const;

export type PanelId = keyof typeof PANELS;

const embedParameter = new URLSearchParams(location.search).get("embed");

/** The ids of the panels to show if the page is embedded, and otherwise undefined. */
export const embeddedPanels =
  embedParameter === null ? undefined : new Set(embedParameter.split(","));

/** The panel that the current page of a lesson, or the current stop of the tour, highlights. */
export const highlightedPanel = signal<PanelId | undefined>(undefined);

/** Returns the attributes for a panel's element, which identify, highlight or hide it. */
export function panelAttributes(id: PanelId) {
  return {
    "data-panel": id,
    "data-spotlight": highlightedPanel.value === id || undefined,
    hidden: embeddedPanels && !embeddedPanels.has(id),
  };
}
