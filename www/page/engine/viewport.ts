// The engine's inputs that are not part of the saved workspace, such as how much of the trellis
// fits on the screen. Panels assign them, and the engine's client sends the changes to the worker.
import { LANDSCAPE_BUDGET } from "../../../js/generated/catalogue.js";
import type { ViewParameters } from "../../messages/engine";
import { embedded } from "../workspace/panel-ids";
import { signalFields } from "../workspace/signals";

export const viewport = signalFields<ViewParameters>({
  span: 36,
  rows: 24,
  probe: null,
  slicesAsked: 0,
  budget: LANDSCAPE_BUDGET,
  facts: [],
  measuresLarge: false,
  showsWords: false,
  mayPreview: !embedded,
});
