// The page's end of the worker. One evaluation is under way at a time, always of the newest state.
import { batch, effect, signal } from "@preact/signals";
import type { Results } from "../../engine-worker/results";
import type {
  Evaluation,
  Inputs,
  Problem,
  Progress,
  Reply,
  Request,
  Tasks,
} from "../../messages/engine";
import { FIRST_VIEWPORT } from "../../messages/engine";
import { notice } from "../widgets/notices";
import { pack, unpack } from "../workspace/bytes";
import { difference, fields } from "../workspace/signals";
import { workspace } from "../workspace/store";

const computed = fields<Partial<Results>>({});
/** The last good value of each result. */
export const results = computed.values;
export const failed = signal<(keyof Results)[]>([]);
export const problems = signal<Problem[]>([]);
export const viewport = fields(FIRST_VIEWPORT);

export const isBusy = signal(true);
/** Set only for work slow enough to notice. */
export const progress = signal<Progress | null>(null);
/** After a cancel or a crash, until the user changes something. */
export const isHalted = signal(false);

const NOTICEABLE_MS = 250;

let core: WebAssembly.Module;
let worker: Worker | undefined;
let wanted: Inputs;
let sent: Partial<Inputs> = {};
let isEvaluating = false;
let slowTimer: ReturnType<typeof setTimeout> | undefined;
let latestProgress: Progress = { doing: "Working" };
let unshown: Partial<Results> = {};
let crashedOn: Inputs | undefined;
let lastTaskId = 0;
const openTasks = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();

export function startEngine(compiled: WebAssembly.Module): void {
  core = compiled;
  effect(() => {
    wanted = { ...workspace, ...viewport.values };
    isHalted.value = false;
    queueMicrotask(evaluate);
  });
}

function post(request: Request): void {
  worker ??= spawn();
  worker.postMessage(pack(request));
}

function spawn(): Worker {
  const worker = new Worker(new URL("../../engine-worker/engine.worker.ts", import.meta.url), {
    type: "module",
  });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    receive({ type: "crashed", reason: event.message ?? "it could not be loaded" });
  };
  worker.postMessage({ type: "start", core } satisfies Request);
  return worker;
}

function evaluate(): void {
  if (isEvaluating || isHalted.peek()) return;
  const patch = difference(sent, wanted);
  if (Object.keys(patch).length > 0) {
    [sent, isEvaluating] = [wanted, true];
    post({ type: "evaluate", patch });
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
    show(reply.evaluation);
    evaluate();
  } else if (reply.type === "progress") {
    latestProgress = reply.progress;
    if (progress.peek()) progress.value = reply.progress;
  } else if (reply.type === "done") {
    const task = openTasks.get(reply.id);
    openTasks.delete(reply.id);
    if (reply.error === undefined) task?.resolve(unpack(reply.value));
    else task?.reject(new Error(reply.error));
    updateBusy();
  } else {
    recover(reply.reason);
  }
}

/** It tries the same work once more, and then waits, so that a crash cannot repeat for ever. */
function recover(reason: string): void {
  const isRepeat = crashedOn === wanted;
  crashedOn = wanted;
  halt("The engine stopped.");
  const outcome = isRepeat
    ? "Change something, such as a narrower beam, to go on"
    : "It has been restarted";
  notice.value = {
    tone: "error",
    lines: [`The engine stopped (${reason}). ${outcome}; your work is kept.`],
  };
  if (!isRepeat) resume();
}

/** A result one step behind a drag is still worth drawing; one for other files is not. */
function show(evaluation: Evaluation): void {
  unshown = { ...unshown, ...evaluation.changed };
  const overtaken = difference(sent, wanted);
  if (overtaken.model || overtaken.symbols || overtaken.scores) return;
  batch(() => {
    computed.assign(unshown);
    if (failed.peek().join() !== evaluation.failed.join()) failed.value = evaluation.failed;
    if (problems.peek().length + evaluation.problems.length > 0)
      problems.value = evaluation.problems;
  });
  unshown = {};
}

/** wasm cannot be interrupted, so the worker is replaced. The state lives on this side. */
function halt(reason: string): void {
  worker?.terminate();
  worker = undefined;
  for (const task of openTasks.values()) task.reject(new Error(reason));
  openTasks.clear();
  [sent, isEvaluating, unshown] = [{}, false, {}];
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
    post({ type: "task", id: lastTaskId, name, argument });
    updateBusy();
  });
}
