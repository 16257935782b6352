// The built-in examples from real applications: error-correcting codes, sequence analysis and
// language modelling. Large models and inputs are fetched only when their example is chosen.
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes.
// `theta` is the beam θ, `kappa` is max-active, and `frame` is the frame on display. A "sampled"
// input is simulated from a random path of about `length` frames, and `burst` doubles its noise in
// the middle tenth.

import { textSource } from "../workspace/defaults";
import { suggestedController } from "../workspace/pruning";
import type { Example } from "./example";

const group = "Real problems";

export const CONVOLUTIONAL: Example = {
  id: "convolutional",
  group,
  title: "A 64-state convolutional code",
  hint: "A simulated noise burst hits the middle frames. Watch the gap that the best path needs climb there.",
  settings: {
    // The outputs are the bits 0 and 1. They have the labels 1 and 2, since label 0 is ε.
    outputSymbols: textSource("<eps> 0\n0 1\n1 2\n"),
    inputMode: "sampled",
    sampling: { seed: 1, length: 200, noise: 0.5, burst: true },
    theta: 6,
    view: "tune",
    frame: 100,
    // These configurations are listed for comparison in the Tune tab. Each has a controller, which
    // is a rule that adapts θ in each frame. docs/tuning.md defines the three rules.
    pins: [
      {
        theta: 8,
        kappa: null,
        schedule: [],
        push: false,
        controller: suggestedController("hold-nu"),
      },
      {
        theta: 6,
        kappa: null,
        schedule: [],
        push: false,
        controller: suggestedController("surprise"),
      },
      {
        theta: 8,
        kappa: null,
        schedule: [],
        push: false,
        controller: suggestedController("keep-mass"),
      },
    ],
  },
  load: async () => ({
    model: textSource((await import("./data/convolutional.txt?raw")).default),
  }),
};

export const CASINO: Example = {
  id: "casino",
  group,
  title: "The occasionally dishonest casino",
  hint: "Simulated rolls. A run of sixes tips the path to the loaded die, but only if it is long enough to pay for the switch.",
  settings: {
    model: textSource(`{
 "states": ["Fair", "Loaded"],
 "symbols": [1, 2, 3, 4, 5, 6],
 "start": [0.5, 0.5],
 "transitions": [
   [0.95, 0.05],
   [0.1, 0.9]],
 "emissions": [
  [1/6,1/6,1/6,1/6,1/6,1/6],
  [0.1,0.1,0.1,0.1,0.1,0.5]]
}
`),
    inputMode: "sampled",
    sampling: { seed: 3, length: 150, noise: 0, burst: false },
    theta: 3,
    frame: 110,
  },
};

export const GC_RICH: Example = {
  id: "gc-rich",
  group,
  title: "GC-rich regions of phage lambda",
  hint: "Real DNA (RefSeq NC_001416). The best path changes state just once, here. The evidence for it comes only later.",
  settings: {
    model: textSource(`{
 "states": ["GC", "AT"],
 "symbols": ["A", "C", "G", "T"],
 "start": [0.5, 0.5],
 "transitions": [
   [0.999, 0.001],
   [0.001, 0.999]],
 "emissions": [
   [0.22, 0.27, 0.30, 0.21],
   [0.31, 0.19, 0.19, 0.31]]
}
`),
    theta: 8,
    frame: 2147,
  },
  load: async () => ({ symbols: textSource((await import("./data/lambda.txt?raw")).default) }),
};

export const LEXICON: Example = {
  id: "lexicon",
  group,
  title: "3,000 English words, noisy letters",
  hint: "Simulated letters, SUBTLEX-US counts. Tick “Push weights” and watch the survivors fall. You can paste your own list.",
  settings: {
    // The model's text is a list of words with counts, from which a machine that reads their
    // letters is built.
    modelKind: "words",
    inputMode: "sampled",
    sampling: { seed: 3, length: 60, noise: 0.35, burst: false },
    theta: 12,
    frame: 12,
  },
  load: async () => ({ model: textSource((await import("./data/words.txt?raw")).default) }),
};

export const BACK_OFF: Example = {
  id: "back-off",
  group,
  title: "A bigram model with back-off",
  hint: "An unseen pair backs off through an ε arc. Removing ε spells out every such pair as an arc of its own.",
  settings: {
    model: textSource(`# 0 start, 1 back-off; then after
# 2 the, 3 cat, 4 sat
0 2 the the 0.2
0 1 ε   ε   1.7
2 3 cat cat 0.3
2 1 ε   ε   1.3
3 4 sat sat 0.4
3 1 ε   ε   1.1
4 1 ε   ε   0.9
1 2 the the 0.9
1 3 cat cat 1.4
1 4 sat sat 1.6
4 0.5
1 1.9
`),
    symbols: textSource("the cat sat the sat"),
    removeEpsilons: true,
    theta: 3,
    view: "transform",
  },
};
