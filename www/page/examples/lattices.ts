// The built-in examples of lattices and weight maps.
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes. `lab:
// "weights"` opens the Tune tab at the map of one utterance, and "set-weights" at that of the test set.
import { textSource } from "../workspace/defaults";
import type { Example } from "./example";
import { CARDS, CARDS_AMONG_3000 } from "./speech";

const group = "Lattices and weight maps";

export const ICE_CREAM: Example = {
  id: "ice-cream",
  group,
  title: "I scream, ice cream or sunscreen",
  hint: "Each sentence wins in one region. Drag the point from one region to another.",
  settings: {
    model: textSource(
      "0 1 1 I 1.5\n1 4 1 scream 1.5\n0 2 2 ice 0.5\n2 4 2 cream 0.5\n0 3 3 sunscreen 3\n3 4 3 ε 0\n4\n",
    ),
    inputMode: "scores",
    scores: textSource("1 2 1.5\n1 2 1.5\n"),
    scale: 0.5,
    frame: 2,
    view: "tune",
    lab: "weights",
    mapRanges: { scale: [0, 2.5], wordPenalty: [-1, 3] },
  },
};

export const CARDS_MAP: Example = {
  ...CARDS_AMONG_3000,
  id: "cards-map",
  group,
  title: "The weight map of a recording",
  hint: "The speaker said “five five”. Drag the point to where that is heard.",
  settings: {
    ...CARDS_AMONG_3000.settings,
    utterance: "004",
    mapRanges: { scale: [0.1, 0.5], wordPenalty: [-5, 2] },
    theta: 12,
    view: "tune",
    lab: "weights",
  },
};

export const CARDS_SET_MAP: Example = {
  ...CARDS,
  id: "cards-set-map",
  group,
  title: "The best scale and penalty for five recordings",
  hint: "The search needs no hint. Compare its choice with the point.",
  settings: { ...CARDS.settings, view: "tune", lab: "set-weights" },
};
