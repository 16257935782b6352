import {
  hasRunOutOfMemory,
  initSync,
  reportPanicsTo,
  setMemoryBudget,
} from "../../js/wasm/tropiscope.js";
import type { Crash, Request } from "../messages/engine";
import { evaluate } from "./evaluate";
import { updateInputs } from "./inputs";
import { releaseRemovedMachines } from "./machines";
import { isRefusal, reply } from "./stage";
import { tasks } from "./tasks";

/** The rest of the 4 GB heap is for scratch space, such as that of reading the largest file. */
const MEMORY_BUDGET = 2.5 * 2 ** 30;

let isStarted = false;
let panicMessage: string | undefined;

function start(core: WebAssembly.Module): void {
  initSync({ module: core });
  setMemoryBudget(MEMORY_BUDGET);
  reportPanicsTo((message: string) => {
    panicMessage = message;
  });
  isStarted = true;
}

function runTask({ id, name, argument }: Request & { type: "task" }): void {
  try {
    reply({ type: "done", id, value: tasks[name](argument as never) });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    reply({ type: "done", id, error: error.message });
  }
}

function answer(request: Exclude<Request, { type: "start" }>): void {
  updateInputs(request.patch);
  if (request.patch.machines || request.patch.steps) releaseRemovedMachines();
  if (request.type === "task") runTask(request);
  else reply({ type: "evaluated", evaluation: evaluate() });
}

function crashOf(error: unknown): Crash {
  if (isStarted && hasRunOutOfMemory()) return { kind: "memory" };
  return { kind: "fault", detail: panicMessage ?? String(error) };
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  try {
    if (data.type === "start") start(data.core);
    else answer(data);
  } catch (error) {
    // After a trap the core's memory cannot be trusted, so the page replaces this worker.
    reply({ type: "crashed", crash: crashOf(error) });
  }
};
