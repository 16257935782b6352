import { useEffect } from "preact/hooks";
import type { Job } from "../../messages/results";
import { viewport } from "./viewport";

/** Asks for the next slice of a long job each time that one arrives unfinished. */
export function useSlices(job: Job | undefined, isWanted = true): void {
  useEffect(() => {
    if (job && !job.isAtRest && isWanted)
      viewport.assign({ slicesAsked: viewport.values.slicesAsked + 1 });
  }, [job, isWanted]);
}
