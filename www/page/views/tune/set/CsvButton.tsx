import type { Sweep } from "../../../engine/sweep";
import { download } from "../../../widgets/download";

/** It waits for the whole set, so that a part cannot pass for it, unless the user has stopped. */
export function CsvButton({ sweep, what, write }: { sweep: Sweep; what: string; write(): string }) {
  const isReady = sweep.summary.value && (sweep.isDone || sweep.isStopped.value);
  return (
    <button
      type="button"
      aria-label={`The ${what} as CSV`}
      disabled={!isReady}
      onClick={() => download(`${what}.csv`, write())}
    >
      CSV
    </button>
  );
}
