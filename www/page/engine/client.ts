// The page's client of the engine, which is the worker that runs the Rust core. An evaluation asks
// the engine for the results that the current view needs, and a task is a one-off call. Only one
// evaluation runs at a time, and the next always uses the newest inputs.
import { effect, signal } from "@preact/signals";
import type {
  Crash,
  Evaluation,
  Inputs,
  Progress,
  Reply,
  WorkRequest,
} from "../../messages/engine";
import type { Results } from "../../messages/results";
import type { Tasks } from "../../messages/tasks";
import { notice } from "../widgets/notices";
import { changedFields } from "../workspace/signals";
import { chainInfo, workspace } from "../workspace/store";
import type { Core } from "./core";
import { describeCrash } from "./crashes";
import { isHalted, isSlow, publishResults } from "./results";
import { viewParameters } from "./view-parameters";
import { type EngineWorker, setCore, startWorker } from "./worker";

/** Whether an evaluation or a task is running. */
export const isBusy = signal(true);
/** The engine's current activity. It is null until the engine has been busy for `NOTICEABLE_MS`. */
export const progress = signal<Progress | null>(null);

const NOTICEABLE_MS = 250;

let worker: EngineWorker | undefined;
/** The newest inputs. */
let latestInputs: Inputs;
/** The inputs that the worker has received, with an evaluation or a task. */
let sentInputs: Partial<Inputs> = {};
/** The inputs of the latest evaluation that was started. */
let evaluatedInputs: Inputs | undefined;
let isEvaluating = false;
/** The timer that reveals `progress` once the engine has been busy for `NOTICEABLE_MS`. */
let slowTimer: ReturnType<typeof setTimeout> | undefined;
let latestProgress: Progress = { activity: "Working" };
/**
 * Results that have arrived but were too outdated to publish. The worker does not send them again.
 */
let unpublishedResults: Partial<Results> = {};
/** The inputs on which the worker last crashed. */
let crashedInputs: Inputs | undefined;
let lastTaskId = 0;
const pendingTasks = new Map<
  number,
  { resolve(value: unknown): void; reject(error: Error): void }
>();

/** Starts to evaluate the workspace, now and after every change. */
export function startEngine(core: Core): void {
  setCore(core);
  effect(() => {
    latestInputs = { ...workspace, ...chainInfo.value, ...viewParameters.values };
    isHalted.value = false;
    queueMicrotask(evaluate);
  });
}

/** Sends a request, and first starts a worker if there is none. */
function post(request: WorkRequest): void {
  worker ??= startWorker(receive);
  worker.post(request);
}

/**
 * Returns the inputs that the worker lacks, and records them as sent. Every request carries this
 * patch, so that none is answered from an older workspace.
 */
function takePatch(): Partial<Inputs> {
  const patch = changedFields(sentInputs, latestInputs);
  sentInputs = latestInputs;
  return patch;
}

/** Starts an evaluation if the inputs have changed and none is running. */
function evaluate(): void {
  if (isEvaluating || isHalted.peek()) return;
  if (Object.keys(changedFields(evaluatedInputs ?? {}, latestInputs)).length > 0) {
    evaluatedInputs = latestInputs;
    isEvaluating = true;
    post({ type: "evaluate", patch: takePatch() });
  }
  updateBusy();
}

function updateBusy(): void {
  isBusy.value = isEvaluating || pendingTasks.size > 0;
  if (isBusy.peek()) {
    slowTimer ??= setTimeout(() => {
      progress.value = latestProgress;
      isSlow.value = true;
    }, NOTICEABLE_MS);
  } else {
    clearTimeout(slowTimer);
    slowTimer = undefined;
    progress.value = null;
    isSlow.value = false;
  }
}

function receive(reply: Reply): void {
  if (reply.type === "evaluated") {
    isEvaluating = false;
    if (evaluatedInputs) publish(reply.evaluation, evaluatedInputs);
    evaluate();
  } else if (reply.type === "progress") {
    latestProgress = reply.progress;
    if (progress.peek()) progress.value = reply.progress;
  } else if (reply.type === "done") {
    const task = pendingTasks.get(reply.id);
    pendingTasks.delete(reply.id);
    if (reply.error === undefined) task?.resolve(reply.value);
    else task?.reject(new Error(reply.error));
    updateBusy();
  } else {
    recover(reply.crash);
  }
}

/**
 * Reports a crash, and retries the same inputs once on a new worker. After a second crash it waits
 * for the user, so that a crash cannot repeat for ever.
 */
function recover(crash: Crash): void {
  const willRestart = crashedInputs !== latestInputs;
  crashedInputs = latestInputs;
  halt(describeCrash(crash, /* isRestarted */ false));
  notice.value = {
    tone: "error",
    lines: [describeCrash(crash, willRestart)],
    actions: willRestart ? [] : [{ label: "Try again", run: resume }],
  };
  if (willRestart) resume();
}

/**
 * Publishes an evaluation's results, unless the machines or the input have changed since it began.
 * Results that only lag behind a setting, as during a drag of the beam θ, are still worth drawing.
 */
function publish(evaluation: Evaluation, inputs: Inputs): void {
  unpublishedResults = { ...unpublishedResults, ...evaluation.changed };
  const { machines, steps, shown, symbols, scores, utterance } = changedFields(
    inputs,
    latestInputs,
  );
  if (machines || steps || shown || symbols || scores || utterance) return;
  publishResults({ ...evaluation, changed: unpublishedResults }, inputs);
  unpublishedResults = {};
}

/**
 * Terminates the worker and rejects its tasks, since running WebAssembly cannot be interrupted.
 * Nothing is lost, because the next worker receives all the inputs again.
 */
function halt(reason: string): void {
  worker?.terminate();
  worker = undefined;
  for (const task of pendingTasks.values()) task.reject(new Error(reason));
  pendingTasks.clear();
  sentInputs = {};
  evaluatedInputs = undefined;
  isEvaluating = false;
  unpublishedResults = {};
  isHalted.value = true;
  updateBusy();
}

/** Stops the engine's work until the user changes something or resumes. */
export function cancel(): void {
  halt("It was cancelled.");
}

/** Evaluates the workspace again after a cancel or a crash. */
export function resume(): void {
  isHalted.value = false;
  evaluate();
}

/** Runs a task in the engine. The promise rejects on bad input, a cancel or a crash. */
export function runTask<Name extends keyof Tasks>(
  name: Name,
  argument: Parameters<Tasks[Name]>[0],
): Promise<ReturnType<Tasks[Name]>> {
  return new Promise((resolve, reject) => {
    pendingTasks.set(++lastTaskId, { resolve, reject });
    post({ type: "task", patch: takePatch(), id: lastTaskId, name, argument });
    updateBusy();
  });
}
