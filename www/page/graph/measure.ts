// Measures the space that a graph's states and labels need, in pixels at scale 1. Layout works from
// these sizes alone, and never sees the user's text.
import type { ArcView, Emissions, GraphView, StateView } from "../../../js/wasm/tropiscope.js";
import { formatWeight } from "../panels/weight-units";
import {
  arcPrefix,
  emissionLines,
  hiddenArcsLabel,
  initialLabel,
  noteLabel,
  stateLabel,
} from "./labels";

/** The font sizes of arc labels and of state names. `graph.css` repeats them. */
export const LABEL_FONT_SIZE = 13;
export const NAME_FONT_SIZE = 15;
export const LINE_HEIGHT = 15;
/** The number of emissions in one column of an HMM state's box. */
export const EMISSION_ROWS = 3;
/**
 * The width reserved for a note. It is fixed, so that a changing note does not change the layout.
 */
const NOTE_WIDTH = 52;
/**
 * The column width when only some emissions are listed. It is fixed, because they change with the
 * frame.
 */
const FIXED_COLUMN_WIDTH = 102;

export interface StateSize {
  id: number;
  /** Half the state's width and half its height. */
  rx: number;
  ry: number;
  nameWidth: number;
  /** The width of the text under the name: a note, a potential or an HMM's emissions. */
  noteWidth: number;
  /** Whether the state is drawn as a box that lists an HMM's emissions, instead of an ellipse. */
  isBox: boolean;
  /** The width of the label on the start arrow, or `undefined` if this is not a start state. */
  startLabelWidth?: number;
}

export interface ArcSize {
  /** The arc's id in the layout, which is the same before and after a transform. */
  layoutId: number;
  source: number;
  target: number;
  labelWidth: number;
  /**
   * Whether a transform added this arc, from a state that the machine already had, as ε-removal
   * does. In a layout that both machines share, such an arc should not move the states.
   */
  isShortcut: boolean;
}

export interface GraphSizes {
  states: StateSize[];
  arcs: ArcSize[];
}

/** The options that affect the text of the labels. */
export interface LabelOptions {
  isHmm: boolean;
  /** Whether to reserve space under every state's name for a note that is added later. */
  hasNotes?: boolean;
  /** The emission costs to list in the states, if the machine is an HMM. */
  emissions?: Emissions | null;
}

/** An off-screen canvas for measuring text. */
const textContext = document.createElement("canvas").getContext("2d");

/**
 * Returns the text's width, rounded up to a multiple of 6 pixels so that a small edit leaves the
 * layout unchanged.
 */
function textWidth(text: string, size = LABEL_FONT_SIZE): number {
  // The font must be the one in which the style sheets set the labels.
  if (textContext) textContext.font = `600 ${size}px Greek, "Inter Variable", sans-serif`;
  // The page sets every digit as wide as a 0.
  const width =
    textContext?.measureText(text.replace(/\d/g, "0")).width ?? text.length * size * 0.6;
  return Math.ceil(width / 6) * 6;
}

/** Returns the size of an HMM state's box, or `undefined` if the state has no emissions to list. */
function measureHmmState(
  id: number,
  nameWidth: number,
  emissions: Emissions,
): StateSize | undefined {
  const lines = emissionLines(emissions, id);
  if (lines.length === 0) return undefined;
  const columnWidth = emissions.hasAllSymbols
    ? Math.max(...lines.map((line) => textWidth(line))) + 8
    : FIXED_COLUMN_WIDTH;
  const noteWidth = columnWidth * Math.ceil(lines.length / EMISSION_ROWS);
  // The name and the padding take 32 pixels.
  const height = 32 + LINE_HEIGHT * Math.min(lines.length, EMISSION_ROWS);
  const rx = Math.max(nameWidth, noteWidth) / 2 + 7;
  return { id, rx, ry: height / 2, nameWidth, noteWidth, isBox: true };
}

/**
 * Returns a size that fits every version of one state: it has a version in each graph that contains
 * it. `hasTwoLines` makes the state tall enough for a note.
 */
function measureState(
  versions: StateView[],
  hasTwoLines: boolean,
  options: LabelOptions,
): StateSize {
  const id = versions[0]?.id ?? 0;
  const widest = (label: (state: StateView) => string, size?: number) =>
    Math.max(...versions.map((state) => textWidth(label(state), size)));
  const nameWidth = widest((state) => stateLabel(state) + hiddenArcsLabel(state), NAME_FONT_SIZE);
  const noteWidth = options.hasNotes ? NOTE_WIDTH : widest(noteLabel);
  const ry = hasTwoLines ? 24 : 17;
  const rx = Math.max(Math.max(nameWidth, noteWidth) / 2 + 9, ry);
  const box = options.emissions && measureHmmState(id, nameWidth, options.emissions);
  const isStart = versions.some((state) => state.initial !== undefined);
  return {
    ...(box || { id, rx, ry, nameWidth, noteWidth, isBox: false }),
    startLabelWidth: isStart ? widest(initialLabel) : undefined,
  };
}

/** Returns the items in groups of equal key, in order of each key's first occurrence. */
export function groupBy<T>(items: T[], keyOf: (item: T) => unknown): [T, ...T[]][] {
  const groups = new Map<unknown, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** Returns sizes for the union of the graphs, so that they can share a layout and be compared. */
export function measureGraphs(graphs: GraphView[], options: LabelOptions): GraphSizes {
  const states = graphs.flatMap((graph) => graph.states);
  const hasNotes = options.hasNotes || states.some((state) => noteLabel(state) !== "");
  const isInFirstGraph = (id: number) =>
    graphs[0]?.states.some((state) => state.id === id) ?? false;
  const arcLabelWidth = (arc: ArcView) =>
    textWidth(arcPrefix(arc, options.isHmm) + formatWeight(arc.weight));
  const arcs = graphs.flatMap((graph) => graph.arcs);
  return {
    states: groupBy(states, ({ id }) => id).map((versions) =>
      measureState(versions, hasNotes, options),
    ),
    arcs: groupBy(arcs, ({ layoutId }) => layoutId).map((versions) => {
      const { layoutId, source, target, change } = versions[0];
      const isShortcut = graphs.length > 1 && change === "added" && isInFirstGraph(source);
      return {
        layoutId,
        source,
        target,
        labelWidth: Math.max(...versions.map(arcLabelWidth)),
        isShortcut,
      };
    }),
  };
}
