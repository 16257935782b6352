// The built-in examples whose machines make an algorithm fail, or contradict an intuition.
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes.
// Machines are in OpenFst's text format, `symbols` is the input string, and `theta` is the beam θ.
// `view` is the tab that opens, and `lab` is a section of the Tune tab.

import { textSource } from "../workspace/defaults";
import { machine, step } from "./chain-builders";
import type { Example } from "./example";

const group = "Things that break";

export const WIDER_IS_WORSE: Example = {
  id: "wider-is-worse",
  group,
  title: "A wider beam can be worse",
  hint: "θ = 1 is exact, but this wider θ = 3 is not: a state that it lets in takes the lead, and the best path is cut.",
  settings: {
    model: textSource(
      "0 1 a A 0\n0 2 a B 1\n0 3 a C 2\n1 4 a A 10\n2 5 a B 9.5\n3 6 a C 0\n4 5\n5 0\n6 20\n",
    ),
    symbols: textSource("a a"),
    theta: 3,
    view: "tune",
    lab: "landscape",
  },
};

export const NEGATIVE_CYCLE: Example = {
  id: "negative-cycle",
  group,
  title: "A negative cycle",
  hint: "Each turn of the ε loop pays you. Click a weight on the cycle and raise it until decoding makes sense.",
  settings: {
    model: textSource("0 1 a A 1\n1 2 ε ε 1\n2 3 ε ε -4\n3 1 ε ε 2\n2 4 b B 1\n4\n"),
    symbols: textSource("a b"),
    theta: 4,
  },
};

export const DEAD_STATE: Example = {
  id: "dead-state",
  group,
  title: "A dead state",
  hint: "The cheapest arc leads nowhere, and lures the beam to its end. Pushing prices that arc at ∞.",
  settings: {
    model: textSource("0 1 a A 3\n0 2 a B 0\n1 3 b C 1\n2 4 b D 0\n3\n"),
    symbols: textSource("a b"),
    push: true,
    theta: 1,
    view: "transform",
  },
};

export const ENDLESS_DETERMINIZATION: Example = {
  id: "runaway",
  group,
  title: "A determinization that never ends",
  hint: "Each b moves the vector further out. Set “Drop entries above θ” to 3, and it ends.",
  settings: {
    machines: [
      machine(
        "A",
        "0 1 a a 0\n0 2 a a 1\n0 3 a a 0\n1 1 b b 1\n2 2 b b 2\n3 3 b b 1.5\n1 4\n2 0\n3 3\n",
      ),
    ],
    steps: [step("det", "determinize", ["A"])],
    symbols: textSource("a b b"),
    view: "walkthrough",
    algorithm: "determinize",
    // The walkthrough opens at this scene, part of the way into the algorithm.
    scene: 8,
  },
};
