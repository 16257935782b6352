// The engine's inputs that are not part of the saved workspace, such as how much of the trellis
// fits on the screen. Panels assign them, and the engine's client sends the changes to the worker.
// messages/engine.ts describes the fields.
import { LANDSCAPE_BUDGET } from "../../../js/generated/catalogue.js";
import type { ViewParameters } from "../../messages/engine.js";
import { embeddedPanels } from "../workspace/panel-ids.js";
import { signalFields } from "../workspace/signals.js";

export const viewParameters = signalFields<ViewParameters>({
  // The trellis's size is a guess until its panel has been measured.
  trellisFrames: 36,
  trellisRows: 24,
  inspectedCellId: null,
  slicesRequested: 0,
  landscapeBudget: LANDSCAPE_BUDGET,
  facts: [],
  measuresLargeMachines: false,
  showsWords: false,
  // An embedded page, like a lesson, shows only the operations that its workspace applies.
  mayPreview: !embeddedPanels,
});
