// The entry point of the engine, the worker that runs the Rust core (compiled to WebAssembly). It
// applies each request's changes to its copy of the inputs, and then either recomputes the results
// for the panels or runs a one-off task.
import {
  hasRunOutOfMemory,
  initSync,
  reportPanicsTo,
  setMemoryBudget,
} from "../../js/wasm/tropiscope.js";
import type { Crash, Reply, Request, WorkRequest } from "../messages/engine";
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
/** The flag that a stub sets before it traps. Only the core's starter has stubs, and this flag. */
let hasReachedStub: WebAssembly.Global | undefined;

function start(core: WebAssembly.Module): void {
  ({ hasReachedStub } = initSync({ module: core }) as { hasReachedStub?: WebAssembly.Global });
  setMemoryBudget(MEMORY_BUDGET);
  reportPanicsTo((message: string) => {
    panicMessage = message;
  });
  isStarted = true;
}

/** Runs a task, and returns its value or the message of an error in the user's input. */
function runTask({ id, name, argument }: Request & { type: "task" }): Reply {
  try {
    return { type: "done", id, value: tasks[name](argument as never) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { type: "done", id, error: error.message };
  }
}

function handleRequest(request: WorkRequest): void {
  updateInputs(request.patch);
  if (request.patch.machines || request.patch.steps) releaseRemovedMachines();
  const answer: Reply =
    request.type === "task" ? runTask(request) : { type: "evaluated", evaluation: evaluate() };
  // No answer is sent after a stub's trap, even if something has caught the exception.
  reply(hasReachedStub?.value ? { type: "reached-stub" } : answer);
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
    if (hasReachedStub?.value) reply({ type: "reached-stub" });
    else reply({ type: "crashed", crash: crashOf(error) });
  }
};
