// Machines that defeat an algorithm, or an intuition.
import { typed } from "../state/workspace";
import type { Example } from ".";

const group = "Things that break";

export const WIDER_IS_WORSE: Example = {
  id: "wider-is-worse",
  group,
  title: "A wider beam can be worse",
  lookFor:
    "θ = 1 is exact and θ = 2 is not: the state that it lets in raises the bar for the best path.",
  settings: {
    model: typed(
      "0 1 a A 0\n0 2 a B 1\n0 3 a C 2\n1 4 a A 10\n2 5 a B 9.5\n3 6 a C 0\n4 5\n5 0\n6 20\n",
    ),
    symbols: typed("a a"),
    theta: 3,
    view: "tune",
    lab: "landscape",
  },
};
