// Reads the text of a polynomial as the user types it. While the text has a mistake, the figures
// go on showing the last text that had none.

import { useMemo, useRef } from "preact/hooks";
import {
  type Convention,
  type Mistake,
  type PolynomialText,
  type PolynomialView,
  readPolynomial,
} from "../../../wasm-geometry/tropiscope.js";
import { reportFailure } from "../../widgets/notices";
import { currentDocument } from "../../workspace/store";

/** A text without a mistake, and how it was read. */
export interface GoodPolynomial {
  source: PolynomialText;
  view: PolynomialView;
}

export interface TypedPolynomial {
  /** The text as it is now. */
  text: string;
  mistake?: Mistake;
  /** The present text if it has no mistake, and otherwise the last such text in this document. */
  good?: GoodPolynomial;
}

export function useTypedPolynomial(text: string, convention: Convention): TypedPolynomial {
  const owner = currentDocument.value;
  const last = useRef<{ owner: unknown; good: GoodPolynomial } | undefined>(undefined);
  return useMemo(() => {
    const source = { text, convention };
    const reading = readPolynomial(source);
    if ("view" in reading) last.current = { owner, good: { source, view: reading.view } };
    const good = last.current?.owner === owner ? last.current?.good : undefined;
    return { text, good, mistake: "mistake" in reading ? reading.mistake : undefined };
  }, [text, convention, owner]);
}

/** Runs an edit, and tells the user if the core refuses it because a number is out of range. */
export function tryEdit(change: () => void): void {
  try {
    change();
  } catch (error) {
    reportFailure("That change was not made.", error);
  }
}
