// The built-in examples that reproduce the figures of Theodosis and Maragos, "Tropical Modeling of
// Weighted Transducer Algorithms on Graphs".
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes.
// Models are in OpenFst's text format, `symbols` is the input string, and `theta` is the beam θ.
// `push` and `removeEpsilons` apply those operations to the model.

import { textSource } from "../workspace/defaults";
import type { Example } from "./example";

const group = "The paper's figures";

export const FIGURE_1: Example = {
  id: "figure-1",
  group,
  title: "Figure 1: weight pushing",
  hint: "The 42 moves to the first arc, so the costly branch shows its price at once.",
  settings: {
    model: textSource("0 1 α A 1\n0 2 α A 2\n1 3 ζ Z 42\n2 4 χ X 3\n3\n4\n"),
    symbols: textSource("α χ"),
    push: true,
    theta: 5,
    view: "transform",
  },
};

export const FIGURE_2: Example = {
  id: "figure-2",
  group,
  title: "Figure 2: ε-removal",
  hint: "State 0 takes over the α arc that lay behind its ε arc, and state 1 is no longer needed.",
  settings: {
    model: textSource("# p, q and r are 0, 1 and 2\n0 1 ε ε 1\n1 2 α α 2\n2\n"),
    symbols: textSource("α"),
    removeEpsilons: true,
    theta: 2,
    view: "transform",
  },
};

// The polytope is a box with a side for each survivor, from its cost up to the pruning threshold.
// The hint's 0.29 and 0.15 are how much B and C cost above A.
export const FIGURE_3: Example = {
  id: "figure-3",
  group,
  title: "Figure 3: the polytope",
  hint: "Three survivors span a box. Lower θ past 0.29 and 0.15, and it loses a dimension each time.",
  settings: {
    model: textSource("0 1 σ A 0.57\n0 2 σ B 0.86\n0 3 σ C 0.72\n1\n2\n3\n"),
    symbols: textSource("σ"),
    theta: 2,
  },
};
