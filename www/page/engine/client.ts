// The page's end of the worker. One evaluation is under way at a time, always of the newest state.
import { effect, signal } from "@preact/signals";
import type { Crash, Evaluation, Inputs, Progress, Reply, Request } from "../../messages/engine";
import type { Results } from "../../messages/results";
import type { Tasks } from "../../messages/tasks";
import { notice } from "../widgets/notices";
import { difference } from "../workspace/signals";
import { ancestry, workspace } from "../workspace/store";
import { describeCrash } from "./crashes";
import { isHalted, showResults } from "./results";
import { viewport } from "./viewport";
import { type EngineWorker, setCore, startWorker } from "./worker";

export const isBusy = signal(true);
/** Set only for work slow enough to notice. */
export const progress = signal<Progress | null>(null);

const NOTICEABLE_MS = 250;

let worker: EngineWorker | undefined;
let wanted: Inputs;
/** What the worker has been told, by an evaluation or a task. */
let told: Partial<Inputs> = {};
/** What the last evaluation was of. */
let evaluated: Inputs | undefined;
let isEvaluating = false;
let slowTimer: ReturnType<typeof setTimeout> | undefined;
let latestProgress: Progress = { doing: "Working" };
let unshown: Partial<Results> = {};
let crashedOn: Inputs | undefined;
let lastTaskId = 0;
const openTasks = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();

export function startEngine(compiled: WebAssembly.Module): void {
  setCore(compiled);
  effect(() => {
    wanted = { ...workspace, ...ancestry.value, ...viewport.values };
    isHalted.value = false;
    queueMicrotask(evaluate);
  });
}

function post(request: Request): void {
  worker ??= startWorker(receive);
  worker.post(request);
}

/** Every request carries this, so that none is answered from an older workspace. */
function takePatch(): Partial<Inputs> {
  const patch = difference(told, wanted);
  told = wanted;
  return patch;
}

function evaluate(): void {
  if (isEvaluating || isHalted.peek()) return;
  if (Object.keys(difference(evaluated ?? {}, wanted)).length > 0) {
    evaluated = wanted;
    isEvaluating = true;
    post({ type: "evaluate", patch: takePatch() });
  }
  updateBusy();
}

function updateBusy(): void {
  isBusy.value = isEvaluating || openTasks.size > 0;
  if (isBusy.peek()) {
    slowTimer ??= setTimeout(() => {
      progress.value = latestProgress;
    }, NOTICEABLE_MS);
  } else {
    clearTimeout(slowTimer);
    slowTimer = undefined;
    progress.value = null;
  }
}

function receive(reply: Reply): void {
  if (reply.type === "evaluated") {
    isEvaluating = false;
    if (evaluated) show(reply.evaluation, evaluated);
    evaluate();
  } else if (reply.type === "progress") {
    latestProgress = reply.progress;
    if (progress.peek()) progress.value = reply.progress;
  } else if (reply.type === "done") {
    const task = openTasks.get(reply.id);
    openTasks.delete(reply.id);
    if (reply.error === undefined) task?.resolve(reply.value);
    else task?.reject(new Error(reply.error));
    updateBusy();
  } else {
    recover(reply.crash);
  }
}

/** It tries the same work once more, and then waits, so that a crash cannot repeat for ever. */
function recover(crash: Crash): void {
  const isRestarted = crashedOn !== wanted;
  crashedOn = wanted;
  halt(describeCrash(crash, false));
  notice.value = {
    tone: "error",
    lines: [describeCrash(crash, isRestarted)],
    actions: isRestarted ? [] : [{ label: "Try again", run: resume }],
  };
  if (isRestarted) resume();
}

/** A result one move behind a drag is still worth drawing; one for other machines or input is not. */
function show(evaluation: Evaluation, inputs: Inputs): void {
  unshown = { ...unshown, ...evaluation.changed };
  const { machines, steps, shown, symbols, scores, utterance } = difference(inputs, wanted);
  if (machines || steps || shown || symbols || scores || utterance) return;
  showResults({ ...evaluation, changed: unshown }, inputs);
  unshown = {};
}

/** wasm cannot be interrupted, so the worker is replaced. The state lives on this side. */
function halt(reason: string): void {
  worker?.terminate();
  worker = undefined;
  for (const task of openTasks.values()) task.reject(new Error(reason));
  openTasks.clear();
  told = {};
  evaluated = undefined;
  isEvaluating = false;
  unshown = {};
  isHalted.value = true;
  updateBusy();
}

export function cancel(): void {
  halt("It was cancelled.");
}

export function resume(): void {
  isHalted.value = false;
  evaluate();
}

export function runTask<Name extends keyof Tasks>(
  name: Name,
  argument: Parameters<Tasks[Name]>[0],
): Promise<ReturnType<Tasks[Name]>> {
  return new Promise((resolve, reject) => {
    openTasks.set(++lastTaskId, { resolve, reject });
    post({ type: "task", patch: takePatch(), id: lastTaskId, name, argument });
    updateBusy();
  });
}
