// The sweep that the workspace asks for. The last few are kept, so that looking back costs nothing.
import { useEffect } from "preact/hooks";
import type { Workspace } from "../../../../messages/workspace";
import { Sweep } from "../../../engine/sweep";
import { viewport } from "../../../engine/viewport";
import { ancestryOf, wholeOf } from "../../../workspace/ancestry";
import { snapshot, workspace } from "../../../workspace/store";
import { liveCurves } from "./curves";

const KEPT = 4;
/** A number that is being typed starts no workers. */
const DELAY_MS = 300;

const DEPENDS_ON = [
  "machines",
  "steps",
  "scores",
  "scoreKind",
  "transposed",
  "lengths",
  "wordPenalty",
  "transcripts",
  "curves",
  "varied",
  "reference",
  "theta",
  "kappa",
  "scale",
] as const satisfies (keyof Workspace)[];

const recent: { key: unknown[]; sweep: Sweep }[] = [];

function newSweep(): Sweep {
  const whole = { ...snapshot(), shown: wholeOf(workspace), curves: liveCurves() };
  return new Sweep({ ...whole, ...ancestryOf(whole), ...viewport.values });
}

function sweepOfWorkspace(): Sweep {
  const fields = DEPENDS_ON.map((field) => (field === workspace.varied ? null : workspace[field]));
  const key = [wholeOf(workspace), workspace.triedValues[workspace.varied], ...fields];
  const place = recent.findIndex((known) => known.key.every((value, at) => value === key[at]));
  const [entry = { key, sweep: newSweep() }] = place < 0 ? [] : recent.splice(place, 1);
  // A slider passes through many values, and their sweeps must not push out one that has results.
  if (recent[0]?.sweep.done.peek() === 0) recent.shift()?.sweep.free();
  recent.unshift(entry);
  for (const { sweep } of recent.splice(KEPT)) sweep.free();
  return entry.sweep;
}

/** It runs only while it is on show. */
export function useSweep(): Sweep {
  const sweep = sweepOfWorkspace();
  useEffect(() => {
    const timer = setTimeout(() => sweep.start(), DELAY_MS);
    return () => {
      clearTimeout(timer);
      sweep.pause();
    };
  }, [sweep]);
  return sweep;
}
