// How much room each part of a graph needs. A layout gets these sizes, and never the user's text.
import type { ArcView, Emissions, GraphView, StateView } from "../../../js/wasm/tropiscope.js";
import { weightText } from "../panels/weight-units";
import { arcPrefix, emissionLines, initialLabel, moreLabel, noteLabel, stateLabel } from "./labels";

/** Type sizes, which graph.css has too. */
export const SMALL_TYPE = 13;
export const NAME_TYPE = 15;
export const LINE_HEIGHT = 15;
export const EMISSION_ROWS = 3;
/** Notes change from step to step, and the layout must not. */
const NOTE_WIDTH = 52;
const LONE_EMISSION_WIDTH = 102;

export interface StateSketch {
  id: number;
  rx: number;
  ry: number;
  nameWidth: number;
  noteWidth: number;
  /** An HMM's state is a box, with its emissions in it. */
  isBox: boolean;
  /** For a start state, the width of the label on its arrow. */
  entryWidth?: number;
}

export interface ArcSketch {
  slot: number;
  source: number;
  target: number;
  width: number;
  /** Whether it is a new arc among old states, which should not move them. */
  isShortcut: boolean;
}

export interface Sketch {
  states: StateSketch[];
  arcs: ArcSketch[];
}

export interface Wording {
  isHmm: boolean;
  /** Whether to leave room on each state for a note that comes later. */
  hasNotes?: boolean;
  emissions?: Emissions | null;
}

const ruler = document.createElement("canvas").getContext("2d");

/** In steps, so that a small edit leaves the layout as it was. */
function widthOf(text: string, size = SMALL_TYPE): number {
  if (ruler) ruler.font = `600 ${size}px Greek, "Inter Variable", sans-serif`;
  // The page sets every digit as wide as a 0.
  const width = ruler?.measureText(text.replace(/\d/g, "0")).width ?? text.length * size * 0.6;
  return Math.ceil(width / 6) * 6;
}

function boxFor(id: number, nameWidth: number, emissions: Emissions): StateSketch | undefined {
  const lines = emissionLines(emissions, id);
  if (lines.length === 0) return undefined;
  const column = emissions.areAll
    ? Math.max(...lines.map((line) => widthOf(line))) + 8
    : LONE_EMISSION_WIDTH;
  const noteWidth = column * Math.ceil(lines.length / EMISSION_ROWS);
  const height = 32 + LINE_HEIGHT * Math.min(lines.length, EMISSION_ROWS);
  const rx = Math.max(nameWidth, noteWidth) / 2 + 7;
  return { id, rx, ry: height / 2, nameWidth, noteWidth, isBox: true };
}

/** `twins` are one state, in each of the graphs that has it. */
function sketchState(twins: StateView[], hasNotes: boolean, wording: Wording): StateSketch {
  const id = twins[0]?.id ?? 0;
  const widest = (label: (state: StateView) => string, size?: number) =>
    Math.max(...twins.map((state) => widthOf(label(state), size)));
  const nameWidth = widest((state) => stateLabel(state) + moreLabel(state), NAME_TYPE);
  const noteWidth = wording.hasNotes ? NOTE_WIDTH : widest(noteLabel);
  const ry = hasNotes ? 24 : 17;
  const rx = Math.max(Math.max(nameWidth, noteWidth) / 2 + 9, ry);
  const box = wording.emissions && boxFor(id, nameWidth, wording.emissions);
  const isStart = twins.some((state) => state.initial !== undefined);
  return {
    ...(box || { id, rx, ry, nameWidth, noteWidth, isBox: false }),
    entryWidth: isStart ? widest(initialLabel) : undefined,
  };
}

function grouped<T>(items: T[], keyOf: (item: T) => number): [T, ...T[]][] {
  const groups = new Map<number, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** With room for everything in any of the graphs, so that they can be compared. */
export function sketchOf(graphs: GraphView[], wording: Wording): Sketch {
  const states = graphs.flatMap((graph) => graph.states);
  const hasNotes = wording.hasNotes || states.some((state) => noteLabel(state) !== "");
  const isOld = (id: number) => graphs[0]?.states.some((state) => state.id === id) ?? false;
  const widthOfArc = (arc: ArcView) =>
    widthOf(arcPrefix(arc, wording.isHmm) + weightText(arc.weight));
  const arcs = graphs.flatMap((graph) => graph.arcs);
  return {
    states: grouped(states, ({ id }) => id).map((twins) => sketchState(twins, hasNotes, wording)),
    arcs: grouped(arcs, ({ slot }) => slot).map((twins) => {
      const { slot, source, target, change } = twins[0];
      const isShortcut = graphs.length > 1 && change === "added" && isOld(source);
      return { slot, source, target, width: Math.max(...twins.map(widthOfArc)), isShortcut };
    }),
  };
}
