// Drives a long computation in the engine's worker. The worker does one time slice of it for each
// request, so that it can answer other requests in between.
import { useEffect } from "preact/hooks";
import type { SlicedResult } from "../../messages/results";
import { viewParameters } from "./view-parameters";

/** Requests another slice each time that an unfinished result arrives, while `isEnabled` holds. */
export function useSlices(result: SlicedResult | undefined, isEnabled = true): void {
  useEffect(() => {
    if (result && !result.isFinished && isEnabled)
      viewParameters.assign({ slicesRequested: viewParameters.values.slicesRequested + 1 });
  }, [result, isEnabled]);
}
