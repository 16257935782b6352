// The stops of the tour. The first is the welcome, which a browser is shown until it is dismissed.
import { signal } from "@preact/signals";
import { SITE } from "../storage/site";
import { type PanelId, spotlight } from "../workspace/panel-ids";
import { navigate } from "../workspace/store";

interface Stop {
  title: string;
  text: string;
  panel?: PanelId;
}

export const TOUR: [Stop, ...Stop[]] = [
  {
    title: "New here?",
    text: "A recogniser looks for the likeliest path through a graph. Here each probability p is a cost, −log p, so that is the cheapest path.",
  },
  {
    title: "The graph",
    panel: "graph",
    text: "Circles are states. An arc marked a:b/0.7 reads a, writes b and costs 0.7, which is a probability of one half. The label ε means nothing at all. Costs add up along a path.",
  },
  {
    title: "The trellis",
    panel: "trellis",
    text: "The input comes a frame at a time, a column each. A dot is the least cost of reaching that state so far: its arcs' costs, plus each frame's score for the sound read, from the Input. A curved line is an ε arc: it reads nothing, so it stays in its column.",
  },
  {
    title: "The beam",
    panel: "beam",
    text: "To save work, a state that costs more than θ above its frame's best is dropped. The rest survive. Drag θ down, and the Result says when the best path is lost.",
  },
  {
    title: "The polytope",
    panel: "polytope",
    text: "Each bar is the room r that a survivor has between its cost and the cut-off η = best + θ. Taken as the sides of a box, with one corner at the costs b, they make the polytope.",
  },
  {
    title: "The metrics",
    panel: "metrics",
    text: "ν sums up the box: it is −1 when every side is θ. This ε is a number, not the empty label: the mean of cost × probability, which fades as costs add up. Point at either to see it worked out. The lessons go on from here.",
  },
];

const SEEN = `${SITE} toured`;

/** A browser that refuses storage is welcomed each time. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const tourStop = signal(withStorage((storage) => storage.getItem(SEEN)) ? null : 0);

export function goToStop(stop: number): void {
  navigate({ view: "decode", drawing: false });
  tourStop.value = stop;
  spotlight.value = TOUR[stop]?.panel;
}

export function endTour(): void {
  if (tourStop.peek() === null) return;
  tourStop.value = null;
  spotlight.value = undefined;
  withStorage((storage) => storage.setItem(SEEN, "yes"));
}
