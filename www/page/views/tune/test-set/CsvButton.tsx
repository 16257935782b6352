// The button that downloads a table of a sweep, which decodes a test set at a range of settings.

import type { Sweep } from "../../../engine/sweep";
import { download } from "../../../widgets/download";

interface Props {
  sweep: Sweep;
  /** The table's name, which is used in the file name and in the button's accessible name. */
  name: string;
  /** Returns the file's text. */
  toCsv(): string;
}

/**
 * Shows the button. It is disabled until the sweep has finished or the user has stopped it, so that
 * nobody downloads partial results unawares.
 */
export function CsvButton({ sweep, name, toCsv }: Props) {
  const isReady = sweep.summary.value && (sweep.isDone || sweep.isStopped.value);
  return (
    <button
      type="button"
      aria-label={`The ${name} as CSV`}
      disabled={!isReady}
      onClick={() => download(`${name}.csv`, toCsv())}
    >
      CSV
    </button>
  );
}
