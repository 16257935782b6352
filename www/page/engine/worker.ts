// Starts a worker that runs the engine (the Rust core, compiled to WebAssembly), and sends it
// requests without copying large files.
import type { Crash, Reply, Request } from "../../messages/engine";
import { sharedBlobOf } from "../workspace/bytes";

let core: WebAssembly.Module;

/** Sets the compiled module that every worker instantiates. Call this before `startWorker`. */
export function setCore(compiled: WebAssembly.Module): void {
  core = compiled;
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
  post(request: Request): void;
  terminate(): void;
}

/** Starts a worker. `receive` gets each reply, and a "crashed" reply if the script fails. */
export function startWorker(receive: (reply: Reply) => void): EngineWorker {
  const worker = new Worker(new URL("../../engine-worker/engine.worker.ts", import.meta.url), {
    type: "module",
  });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    // The event has no message if the script could not be fetched.
    const crash: Crash = event.message
      ? { kind: "internal-error", detail: event.message }
      : { kind: "script-not-loaded" };
    receive({ type: "crashed", crash });
  };
  worker.postMessage({ type: "start", core } satisfies Request);
  return {
    post: (request) => worker.postMessage(withSharedBlobs(request)),
    terminate: () => worker.terminate(),
  };
}
