// Starting a worker of the engine, and writing to it.
import type { Crash, Reply, Request } from "../../messages/engine";
import { parcelOf } from "../workspace/bytes";

let core: WebAssembly.Module;

export function setCore(compiled: WebAssembly.Module): void {
  core = compiled;
}

function withParcels(value: unknown): unknown {
  if (value instanceof Uint8Array) return parcelOf(value) ?? value;
  if (Array.isArray(value)) return value.map(withParcels);
  if (typeof value !== "object" || value === null || value instanceof Blob) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withParcels(item)]));
}

export interface EngineWorker {
  post(request: Request): void;
  terminate(): void;
}

export function startWorker(receive: (reply: Reply) => void): EngineWorker {
  const worker = new Worker(new URL("../../engine-worker/engine.worker.ts", import.meta.url), {
    type: "module",
  });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    // A script that cannot be fetched gives a bare event.
    const crash: Crash = event.message
      ? { kind: "fault", detail: event.message }
      : { kind: "unloaded" };
    receive({ type: "crashed", crash });
  };
  worker.postMessage({ type: "start", core } satisfies Request);
  return {
    post: (request) => worker.postMessage(withParcels(request)),
    terminate: () => worker.terminate(),
  };
}
