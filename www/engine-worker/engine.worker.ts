// The entry point of the engine, the worker that runs the Rust core (compiled to WebAssembly). It
// applies each request's changes to its copy of the inputs, and then either recomputes the results
// for the panels or runs a one-off task.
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
import { isInputError, reply } from "./stage";
import { tasks } from "./tasks";

/**
 * The bytes that cached machines and decodes may hold. The rest of WebAssembly's 4 GB is left for
 * temporary data, such as that needed to read the largest file.
 */
const MEMORY_BUDGET = 2.5 * 2 ** 30;

let isStarted = false;
/** The message of a Rust panic. The exception that JavaScript sees does not carry it. */
let panicMessage: string | undefined;

function start(core: WebAssembly.Module): void {
  initSync({ module: core });
  setMemoryBudget(MEMORY_BUDGET);
  reportPanicsTo((message: string) => {
    panicMessage = message;
  });
  isStarted = true;
}

/** Runs a task, and replies with its value or with the message of an error in the user's input. */
function runTask({ id, name, argument }: Request & { type: "task" }): void {
  try {
    reply({ type: "done", id, value: tasks[name](argument as never) });
  } catch (error) {
    if (!isInputError(error)) throw error;
    reply({ type: "done", id, error: error.message });
  }
}

function handleRequest(request: Exclude<Request, { type: "start" }>): void {
  updateInputs(request.patch);
  if (request.patch.machines || request.patch.steps) releaseRemovedMachines();
  if (request.type === "task") runTask(request);
  else reply({ type: "evaluated", evaluation: evaluate() });
}

/** Classifies an unexpected exception. */
function crashOf(error: unknown): Crash {
  if (isStarted && hasRunOutOfMemory()) return { kind: "out-of-memory" };
  return { kind: "internal-error", detail: panicMessage ?? String(error) };
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  try {
    if (data.type === "start") start(data.core);
    else handleRequest(data);
  } catch (error) {
    // After a WebAssembly trap the core's memory may be corrupt, so the page replaces this worker.
    reply({ type: "crashed", crash: crashOf(error) });
  }
};
