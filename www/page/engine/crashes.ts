import type { Crash } from "../../messages/engine";

/** `isRestarted` says that the same work is being tried once more. */
export function describeCrash(crash: Crash, isRestarted: boolean): string {
  const [what, advice] = {
    memory: ["ran out of memory", "Try a narrower beam or a smaller input"],
    unloaded: [
      "cannot start, because its script could not be loaded",
      "Check the connection, or reload the page",
    ],
    fault: [
      `stopped on an internal error (${"detail" in crash ? crash.detail : ""})`,
      "This is a fault of Tropiscope's, which another setting may avoid",
    ],
  }[crash.kind];
  return `The engine ${what}. ${isRestarted ? "It has been restarted" : advice}; your work is kept.`;
}
