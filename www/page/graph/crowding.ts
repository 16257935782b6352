// Type does not shrink with a graph past a legible size. The labels that then collide are left out.
import type { Layout } from "../../messages/layout";
import { type Box, meet, type Outline, touches } from "./plane";
import { NAME_TYPE, type Sketch, SMALL_TYPE } from "./sketch";

const SMALLEST_PIXELS = 11.05;
/** From this scale up, no type has to be enlarged. */
export const LEGIBLE_SCALE = SMALLEST_PIXELS / SMALL_TYPE;
/** Below this, a label could not be told from its neighbours' by where it stands. */
const DISTANT_SCALE = 0.5;
const TANGLE = { labels: 16, sharePlaced: 0.75 };
/** How much two lines in one state can grow. */
const MOST_NOTE_GROWTH = 1.12;

export interface Crowding {
  /** Type sizes, in the layout's units. */
  small: number;
  large: number;
  /** Curves and nodes by their names, and `n3` for the note on state 3. */
  hidden: Set<string>;
}

export function crowdingOf(
  { states, arcs }: Sketch,
  layout: Layout,
  fit: number,
  magnification = 1,
): Crowding {
  const scale = fit * magnification;
  // Type grows more slowly than the drawing does, so that zooming in parts the labels.
  const small = Math.max(SMALL_TYPE / Math.max(magnification, 1) ** 0.6, SMALLEST_PIXELS / scale);
  const large = Math.max(NAME_TYPE, small);
  const [growth, hidden] = [small / SMALL_TYPE, new Set<string>()];
  const outlines = states.map(
    ({ id, isBox }): Outline => ({
      centre: [0, 0],
      rx: 0,
      ry: 0,
      ...layout.nodes[`s${id}`],
      isBox,
    }),
  );

  states.forEach(({ id, nameWidth, noteWidth }, place) => {
    const own = outlines[place] as Outline;
    const name = { centre: own.centre, rx: (nameWidth * large) / NAME_TYPE / 2, ry: large / 2 };
    const isCovered = outlines.some((other) => other !== own && touches(other, name));
    const hasName = !isCovered && name.rx <= own.rx + 2 && name.ry <= 0.9 * own.ry;
    const isApart = outlines.every(
      (other) => other === own || !touches(other, { ...own, rx: noteWidth / 2, ry: 0.7 * own.ry }),
    );
    const hasNote =
      hasName && isApart && growth <= MOST_NOTE_GROWTH && (noteWidth * growth) / 2 <= own.rx;
    if (!hasName) hidden.add(`s${id}`);
    if (!hasNote && noteWidth > 0) hidden.add(`n${id}`);
  });

  const placed: Box[] = [];
  const labels = [
    ...arcs.map(({ slot, width }) => [`a${slot}`, width] as const),
    ...states.flatMap(({ id, entryWidth }) =>
      entryWidth ? [[`i${id}`, entryWidth] as const] : [],
    ),
  ];
  for (const [name, width] of labels) {
    const centre = layout.curves[name]?.label ?? [0, 0];
    const box = { centre, rx: (width * growth) / 2 - 1, ry: small / 2 };
    const isFree =
      scale >= DISTANT_SCALE &&
      !placed.some((other) => meet(other, box)) &&
      !outlines.some((state) => touches(state, { ...box, ry: box.ry - 1.5 }));
    if (isFree) placed.push(box);
    else hidden.add(name);
  }
  // In such a tangle, the labels that are left would be taken for other arcs'.
  if (labels.length >= TANGLE.labels && placed.length < TANGLE.sharePlaced * labels.length)
    for (const [name] of labels) hidden.add(name);
  return { small, large, hidden };
}
