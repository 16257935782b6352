// The messages that tell the user that the engine's worker has crashed.
import type { Crash } from "../../messages/engine";

/** Returns the message for a crash. `isRestarted` says whether the work is being retried. */
export function describeCrash(crash: Crash, isRestarted: boolean): string {
  const [cause, advice] = {
    "out-of-memory": ["ran out of memory", "Try a narrower beam or a smaller input"],
    "script-not-loaded": [
      "cannot start, because its script could not be loaded",
      "Check the connection, or reload the page",
    ],
    "rest-not-loaded": [
      "needs more of its code for this, which could not be loaded",
      "Check the connection, or reload the page",
    ],
    "internal-error": [
      `stopped on an internal error (${"detail" in crash ? crash.detail : ""})`,
      "This is a fault of Tropiscope's, which another setting may avoid",
    ],
  }[crash.kind];
  return `The engine ${cause}. ${isRestarted ? "It has been restarted" : advice}; your work is kept.`;
}
