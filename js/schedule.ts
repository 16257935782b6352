// Connects a thread to the core's schedule of a sweep, for both the package and the web page. The
// schedule decides which thread gets which utterance. This file only passes the messages.
import type { UtteranceResult, WasmSchedule } from "./wasm/tropiscope.js";

/**
 * An utterance's result, or the message of the error that leaves it out.
 * @internal
 */
export type Outcome = UtteranceResult | string;

/**
 * Gives a thread utterances until the schedule has no more for it, and records their outcomes.
 * `measure` runs one utterance on the thread, and rejects if the thread has died. Its utterances
 * then go back to the schedule. Once `signal` is aborted, the schedule is not touched again.
 * @internal
 */
export function keepBusy(
  schedule: Pick<WasmSchedule, "claim" | "release" | "add" | "skip">,
  measure: (index: number) => Promise<Outcome>,
  onRecord: () => void,
  signal: AbortSignal,
): Promise<void> {
  let numQueued = 0;
  const run = async (index: number): Promise<void> => {
    const outcome = await measure(index).catch((error) => {
      if (!signal.aborted) schedule.release(index);
      throw error;
    });
    if (signal.aborted) return;
    numQueued--;
    if (typeof outcome === "string") schedule.skip(index, outcome);
    else schedule.add(index, outcome);
    onRecord();
  };
  return new Promise((resolve, reject) => {
    const fillQueue = () => {
      while (!signal.aborted) {
        const index = schedule.claim(numQueued);
        if (index === undefined) break;
        numQueued++;
        run(index).then(fillQueue, reject);
      }
      if (numQueued === 0 || signal.aborted) resolve();
    };
    fillQueue();
  });
}
