// Reads the text of a polynomial as the user types it. While the text has a mistake, the figures
// go on showing the last text that had none.

import { useMemo } from "preact/hooks";
import {
  type Convention,
  type Mistake,
  type PolynomialText,
  type PolynomialView,
  readPolynomial,
} from "../../../wasm-geometry/tropiscope.js";
import { reportFailure } from "../../widgets/notices";
import { currentDocument, undoRedoCount } from "../../workspace/store";

/** A text without a mistake, and how it was read. */
export interface GoodPolynomial {
  source: PolynomialText;
  view: PolynomialView;
}

export interface TypedPolynomial {
  /** The text as it is now. */
  text: string;
  mistake?: Mistake;
  /** The present text if it has no mistake, and otherwise the last such text that was typed. */
  good?: GoodPolynomial;
}

export function useTypedPolynomial(text: string, convention: Convention): TypedPolynomial {
  const [owner, undoCount] = [currentDocument.value, undoRedoCount.value];
  // After an undo, or in another document, an earlier picture has nothing to do with the text.
  const last = useMemo<{ good?: GoodPolynomial }>(() => ({}), [owner, undoCount]);
  return useMemo(() => {
    const source = { text, convention };
    const reading = readPolynomial(source);
    if ("view" in reading) last.good = { source, view: reading.view };
    return { text, good: last.good, mistake: "mistake" in reading ? reading.mistake : undefined };
  }, [text, convention, last]);
}

/** Runs an edit, and tells the user if the core refuses it because a number is out of range. */
export function tryEdit(change: () => void): void {
  try {
    change();
  } catch (error) {
    reportFailure("That change was not made.", error);
  }
}
