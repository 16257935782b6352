import { useEffect } from "preact/hooks";
import { viewport } from "../../engine/client";

/** Asks for the next slice of a long job each time that one arrives unfinished. */
export function useEffort(job: { isAtRest: boolean } | undefined, isWanted = true): void {
  useEffect(() => {
    if (job && !job.isAtRest && isWanted) viewport.assign({ effort: viewport.values.effort + 1 });
  }, [job, isWanted]);
}
