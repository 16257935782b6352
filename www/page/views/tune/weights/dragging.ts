// Moves the scale and the word penalty with the pointer or the arrow keys, on either kind of weight map.
import type { WeightRanges, Weights } from "../../../../../js/wasm/tropiscope.js";
import type { PlotPoint } from "../../../panels/Plot";
import { clamp } from "../../../widgets/clamp";

/** An arrow key moves the point by this share of a range. */
const KEY_STEP = 1 / 40;
/** The least scale that a drag gives. A scale must be above 0. */
const LEAST_SCALE = 1e-6;

/** Rounds a value to a power of ten that is about a thousandth of its range, and keeps it in that range. */
function snapped(value: number, [low, high]: [number, number]): number {
  const decimals = clamp(2 - Math.floor(Math.log10(high - low)), 0, 12);
  return Number(clamp(value, low, high).toFixed(decimals)) + 0;
}

/** Returns the handlers of a plot on which `point` can be moved. `scaleAt` gives the scale at an x of the plot. */
export function pointHandlers(
  point: Weights,
  ranges: WeightRanges,
  onMove: (point: Weights) => void,
  scaleAt = (x: number) => x,
) {
  const moveTo = (scale: number, wordPenalty: number) =>
    onMove({
      scale: Math.max(snapped(scale, ranges.scale), LEAST_SCALE),
      wordPenalty: snapped(wordPenalty, ranges.wordPenalty),
    });
  const follow = ({ x, y }: PlotPoint) =>
    x !== undefined && y !== undefined && moveTo(scaleAt(x), y);
  const stepOf = ([low, high]: [number, number]) => KEY_STEP * (high - low);
  return {
    class: "pickable draggable",
    onPick: follow,
    onDrag: follow,
    onArrow: (right: number, up: number) =>
      moveTo(
        point.scale + right * stepOf(ranges.scale),
        point.wordPenalty + up * stepOf(ranges.wordPenalty),
      ),
  };
}
