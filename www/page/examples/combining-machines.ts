// The built-in examples of composition, determinization and minimization, on machines small enough
// to draw.
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes.
// `symbols` is the input string, and `theta` is the beam θ. `view` is the tab that opens.
// `algorithm` and `scene` choose what the “Step by step” tab shows.

import { textSource } from "../workspace/defaults";
import { machine, RECOGNISER_STEPS, step } from "./chain-builders";
import type { Example } from "./example";

const group = "Building from parts";

export const COMPOSITION: Example = {
  id: "composition",
  group,
  title: "Two machines, composed",
  hint: "B reads what A writes. Point at a new state to see the pair that it stands for.",
  settings: {
    machines: [
      machine("A", "0 1 a b 1\n0 1 a c 2\n1 2 d ε 1\n1 2 e b 3\n2 0.5\n"),
      machine("B", "0 1 b X 3\n0 1 c X 1\n0 1 c Y 4\n1 2 ε Z 2\n2 2 b W 1\n2 0.25\n"),
    ],
    steps: [step("AB", "compose", ["A", "B"], "A ∘ B")],
    symbols: textSource("a d"),
    theta: 4,
    view: "transform",
    algorithm: "compose",
  },
};

export const DETERMINIZE_AND_MINIMIZE: Example = {
  id: "merging",
  group,
  title: "Determinize, then minimize",
  hint: "Two arcs read a, and become one. Step on, and then try Minimization.",
  settings: {
    machines: [
      machine(
        "A",
        "0 1 a a 2\n0 2 a a 3\n0 3 e e 1\n1 1 b b 1\n2 2 b b 1\n3 3 b b 1\n1 4 c c 4\n2 4 d d 1\n3 4 c c 5\n3 4 d d 3\n4\n",
      ),
    ],
    steps: [step("det", "determinize", ["A"]), step("min", "minimize", ["det"])],
    symbols: textSource("a b d"),
    theta: 4,
    view: "walkthrough",
    algorithm: "determinize",
    scene: 1,
  },
};

export const SMALL_RECOGNISER: Example = {
  id: "small-recogniser",
  group,
  title: "A recogniser for three words",
  hint: "“to” and “two” sound alike, so the language model decides. Choose any step to see it.",
  settings: {
    machines: [
      // T is the CTC topology over these tokens. `columns` is the width of the scores below, which
      // is checked against the number of tokens.
      machine("T", "<blank>\nG\nOW\nT\nUW\n", { kind: "alphabet", columns: 5 }),
      machine("Lexicon", "go G OW\nto T UW\ntwo T UW\n", { kind: "lexicon" }),
      machine(
        "G",
        "\\data\\\nngram 1=5\nngram 2=1\n\n\\1-grams:\n-99 <s>\n-0.6 </s>\n-0.5 go -0.4\n-0.9 to\n-0.5 two\n\n\\2-grams:\n-0.2 go to\n\n\\end\\\n",
        { kind: "arpa" },
      ),
    ],
    steps: RECOGNISER_STEPS,
    inputMode: "scores",
    scoreKind: "prob",
    scores: textSource(`<blank> G OW T UW
.1 .4 .05 .4 .05
.1 .05 .5 .05 .3
.6 .05 .2 .1 .05
.1 .2 .05 .6 .05
.1 .05 .2 .05 .6
.7 .05 .05 .1 .1
.1 .1 .05 .7 .05
.1 .05 .1 .05 .7
`),
    theta: 3,
    view: "transform",
  },
};
