// The opening example has places for its states, so that the first screen need not wait for Graphviz.
import type { Candidates } from "../../messages/layout";
import type { Sketch } from "./sketch";

const ARCS = "0>0 0>1 0>4 1>1 1>2 2>2 2>3 3>0 4>4 4>5 5>0 5>5";
/** What these places have room for, in pixels. */
const WIDEST_LABEL = 96;
const WIDEST_NAME = 36;

const CANDIDATES: Candidates = {
  spreads: [
    { s0: [0, 100], s1: [110, 0], s2: [205, 0], s3: [300, 80], s4: [110, 200], s5: [230, 200] },
    // For a low panel: a wing for each word.
    { s0: [190, 50], s1: [310, 0], s2: [440, 0], s3: [400, 100], s4: [50, 0], s5: [0, 100] },
  ],
};

/** For any graph of its shape, so that a change of a weight or a short label moves nothing. */
export function openingLayout({ states, arcs }: Sketch): Candidates | undefined {
  const isPlain =
    states.length === 6 &&
    states.every(({ nameWidth, noteWidth }) => nameWidth <= WIDEST_NAME && noteWidth === 0) &&
    arcs.every(({ width }) => width <= WIDEST_LABEL);
  const shape = () => arcs.map(({ source, target }) => `${source}>${target}`).sort();
  return isPlain && shape().join(" ") === ARCS ? { ...CANDIDATES } : undefined;
}
