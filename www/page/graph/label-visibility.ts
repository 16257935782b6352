// Chooses the font sizes of a laid-out graph, and the labels to hide. Text stops shrinking with the
// graph at the smallest legible size, so in a small drawing labels can collide. They are placed
// greedily, in order, and a label that overlaps a state or an earlier label is hidden. The cost is
// quadratic in the number of states and labels.
import type { Layout } from "../../messages/layout";
import { type Box, boxesOverlap, type Outline, overlapsOutline } from "./geometry";
import { type GraphSizes, LABEL_FONT_SIZE, NAME_FONT_SIZE } from "./measure";

/** The smallest font size on the screen. */
const MIN_FONT_PIXELS = 11.05;
/** The smallest scale at which text is legible without being enlarged. */
export const LEGIBLE_SCALE = MIN_FONT_PIXELS / LABEL_FONT_SIZE;
/** Below this scale all arc labels are hidden, because a reader could not tell whose they are. */
const MIN_LABEL_SCALE = 0.5;
/** A graph with at least `minLabels` labels shows none unless `minVisibleFraction` of them fit. */
const DENSE_GRAPH = { minLabels: 16, minVisibleFraction: 0.75 };
/** The largest enlargement of text at which a name and a note still fit in one state. */
const MAX_NOTE_GROWTH = 1.12;

export interface LabelVisibility {
  /** The font sizes of arc labels and of state names, in layout units. */
  labelFontSize: number;
  nameFontSize: number;
  /**
   * The hidden labels: `s3` is state 3's name, `n3` the note under that name, `i3` the label on its
   * start arrow, and `a3` the label of the arc whose `layoutId` is 3.
   */
  hidden: Set<string>;
}

/**
 * Returns the font sizes and hidden labels for a layout that is scaled by `fitScale` to fit its
 * panel, and then by the user's zoom factor, `magnification`.
 */
export function chooseVisibleLabels(
  { states, arcs }: GraphSizes,
  layout: Layout,
  fitScale: number,
  magnification = 1,
): LabelVisibility {
  const scale = fitScale * magnification;
  // Text grows more slowly than the drawing does, so that zooming in separates the labels.
  const labelFontSize = Math.max(
    LABEL_FONT_SIZE / Math.max(magnification, 1) ** 0.6,
    MIN_FONT_PIXELS / scale,
  );
  const nameFontSize = Math.max(NAME_FONT_SIZE, labelFontSize);
  // The factor by which text is larger than the size that the layout left space for.
  const growth = labelFontSize / LABEL_FONT_SIZE;
  const hidden = new Set<string>();
  const outlines = states.map(
    ({ id, isBox }): Outline => ({
      centre: [0, 0],
      rx: 0,
      ry: 0,
      ...layout.nodes[`s${id}`],
      isBox,
    }),
  );

  states.forEach(({ id, nameWidth, noteWidth }, i) => {
    const outline = outlines[i] as Outline;
    const name = {
      centre: outline.centre,
      rx: (nameWidth * nameFontSize) / NAME_FONT_SIZE / 2,
      ry: nameFontSize / 2,
    };
    const isCovered = outlines.some((other) => other !== outline && overlapsOutline(other, name));
    // A name is shown if it roughly fits in its own state and no other state covers it.
    const showsName = !isCovered && name.rx <= outline.rx + 2 && name.ry <= 0.9 * outline.ry;
    const isNoteClear = outlines.every(
      (other) =>
        other === outline ||
        !overlapsOutline(other, { ...outline, rx: noteWidth / 2, ry: 0.7 * outline.ry }),
    );
    const showsNote =
      showsName &&
      isNoteClear &&
      growth <= MAX_NOTE_GROWTH &&
      (noteWidth * growth) / 2 <= outline.rx;
    if (!showsName) hidden.add(`s${id}`);
    if (!showsNote && noteWidth > 0) hidden.add(`n${id}`);
  });

  const visibleBoxes: Box[] = [];
  const labels = [
    ...arcs.map(({ layoutId, labelWidth }) => [`a${layoutId}`, labelWidth] as const),
    ...states.flatMap(({ id, startLabelWidth }) =>
      startLabelWidth ? [[`i${id}`, startLabelWidth] as const] : [],
    ),
  ];
  for (const [name, width] of labels) {
    const centre = layout.curves[name]?.label ?? [0, 0];
    const box = { centre, rx: (width * growth) / 2 - 1, ry: labelFontSize / 2 };
    const isFree =
      scale >= MIN_LABEL_SCALE &&
      !visibleBoxes.some((other) => boxesOverlap(other, box)) &&
      !outlines.some((state) => overlapsOutline(state, { ...box, ry: box.ry - 1.5 }));
    if (isFree) visibleBoxes.push(box);
    else hidden.add(name);
  }
  // In a dense graph, the remaining labels would be mistaken for those of other arcs.
  if (
    labels.length >= DENSE_GRAPH.minLabels &&
    visibleBoxes.length < DENSE_GRAPH.minVisibleFraction * labels.length
  )
    for (const [name] of labels) hidden.add(name);
  return { labelFontSize, nameFontSize, hidden };
}
