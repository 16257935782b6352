// The text and state of the introductory tour. Stop 0 is a welcome, which is shown on every visit
// until the user dismisses it. Each later stop explains one panel of the Decode tab.

import { signal } from "@preact/signals";
import { STORAGE_PREFIX } from "../storage/storage-prefix";
import { highlightedPanel, type PanelId } from "../workspace/panel-ids";
import { navigate } from "../workspace/store";

interface Stop {
  title: string;
  text: string;
  /** The panel that the stop highlights. */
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

/** The localStorage key that records that the tour was dismissed. */
const DISMISSED_KEY = `${STORAGE_PREFIX} toured`;

/**
 * Calls `use` with localStorage, or returns undefined if the browser refuses storage. Such a
 * browser shows the welcome on every visit.
 */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The index of the current stop, or null if the tour is closed. */
export const tourStop = signal(withStorage((storage) => storage.getItem(DISMISSED_KEY)) ? null : 0);

/** Switches to the Decode tab, shows a stop, and highlights its panel. */
export function goToStop(stop: number): void {
  navigate({ view: "decode", drawing: false });
  tourStop.value = stop;
  highlightedPanel.value = TOUR[stop]?.panel;
}

/** Closes the tour, and remembers not to show the welcome again. */
export function endTour(): void {
  if (tourStop.peek() === null) return;
  tourStop.value = null;
  highlightedPanel.value = undefined;
  withStorage((storage) => storage.setItem(DISMISSED_KEY, "yes"));
}
