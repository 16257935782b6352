import { LANDSCAPE_BUDGET } from "../../../js/generated/catalogue.js";
import type { Viewport } from "../../messages/engine";
import { embedded } from "../workspace/panel-ids";
import { fields } from "../workspace/signals";

export const viewport = fields<Viewport>({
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
