// Starts a worker that runs the engine (the Rust core, compiled to WebAssembly), and sends it
// requests without copying large files. A worker that needs more than the core's starter is
// replaced by one that has the whole core.
import type {
  Crash,
  Inputs,
  ReachedStub,
  Reply,
  Request,
  WorkRequest,
} from "../../messages/engine";
import { sharedBlobOf } from "../workspace/bytes";
import { type Core, completeCore } from "./core";

let core: Core;

/** Sets the core that workers begin with. Call this before `startWorker`. */
export function setCore(loaded: Core): void {
  core = loaded;
}

/**
 * Returns a deep copy of the value in which each large Uint8Array is replaced by a `SharedBlob`.
 */
function withSharedBlobs(value: unknown): unknown {
  if (value instanceof Uint8Array) return sharedBlobOf(value) ?? value;
  if (Array.isArray(value)) return value.map(withSharedBlobs);
  if (typeof value !== "object" || value === null || value instanceof Blob) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withSharedBlobs(item)]),
  );
}

export interface EngineWorker {
  post(request: WorkRequest): void;
  terminate(): void;
}

/** Starts a thread with the current core. */
function startThread(receive: (reply: Reply | ReachedStub) => void): EngineWorker {
  const worker = new Worker(new URL("../../engine-worker/engine.worker.ts", import.meta.url), {
    type: "module",
  });
  worker.onmessage = ({ data }: MessageEvent<Reply | ReachedStub>) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    // The event has no message if the script could not be fetched.
    const crash: Crash = event.message
      ? { kind: "internal-error", detail: event.message }
      : { kind: "script-not-loaded" };
    receive({ type: "crashed", crash });
  };
  worker.postMessage({ type: "start", core: core.module } satisfies Request);
  return {
    post: (request) => worker.postMessage(withSharedBlobs(request)),
    terminate: () => worker.terminate(),
  };
}

/**
 * Starts a worker. `receive` gets each reply, and a "crashed" reply if the script or the rest of the
 * core fails to load.
 */
export function startWorker(receive: (reply: Reply) => void): EngineWorker {
  /** The inputs as of the last request that was answered. */
  const answeredInputs: Partial<Inputs> = {};
  const unanswered: WorkRequest[] = [];
  const stopper = new AbortController();
  /** It is undefined while the rest of the core is loading. */
  let thread: EngineWorker | undefined = startThread(onReply);

  function onReply(reply: Reply | ReachedStub): void {
    if (!thread) return;
    if (reply.type === "reached-stub") return void restartWithWholeCore();
    if (reply.type === "evaluated" || reply.type === "done")
      Object.assign(answeredInputs, unanswered.shift()?.patch);
    receive(reply);
  }

  function endThread(): void {
    thread?.terminate();
    thread = undefined;
  }

  /** Repeats the unanswered requests on a new thread. The first also carries the earlier inputs. */
  async function restartWithWholeCore(): Promise<void> {
    endThread();
    receive({ type: "progress", progress: { activity: "Loading the rest of the engine" } });
    const whole = await completeCore(core, stopper.signal).catch(() => undefined);
    if (stopper.signal.aborted) return;
    if (!whole) return receive({ type: "crashed", crash: { kind: "rest-not-loaded" } });
    core = whole;
    receive({ type: "progress", progress: { activity: "Working" } });
    thread = startThread(onReply);
    for (const [index, request] of unanswered.entries())
      thread.post(
        index > 0 ? request : { ...request, patch: { ...answeredInputs, ...request.patch } },
      );
  }

  return {
    post(request) {
      unanswered.push(request);
      thread?.post(request);
    },
    terminate() {
      stopper.abort();
      endThread();
    },
  };
}
