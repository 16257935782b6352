// Models of a useful size.
import { typed } from "../state/workspace";
import { controllerOf } from "../tune/controllers";
import type { Example } from ".";

const group = "Real problems";

export const CONVOLUTIONAL: Example = {
  id: "convolutional",
  group,
  title: "A 64-state convolutional code",
  lookFor:
    "A simulated noise burst hits the middle frames. Watch the gap that the best path needs climb there.",
  settings: {
    outputSymbols: typed("<eps> 0\n0 1\n1 2\n"),
    inputMode: "sampled",
    sampling: { seed: 1, length: 200, noise: 0.5, burst: true },
    theta: 6,
    view: "tune",
    frame: 100,
    pins: [
      { theta: 8, kappa: null, schedule: [], push: false, controller: controllerOf("hold-nu") },
      { theta: 6, kappa: null, schedule: [], push: false, controller: controllerOf("surprise") },
      { theta: 8, kappa: null, schedule: [], push: false, controller: controllerOf("keep-mass") },
    ],
  },
  load: async () => ({ model: typed((await import("./data/convolutional.txt?raw")).default) }),
};
