// Loads the Rust core for the engine's workers. It comes in two parts, which
// scripts/split-engine.mjs writes. The starter has what the first screen needs, and stubs for the
// other functions. The rest turns it into the whole core, and is fetched when a stub is reached.
import restUrl from "../../wasm/engine-rest.wasm?url";
import starterUrl from "../../wasm/engine-starter.wasm?url";

export interface Core {
  module: WebAssembly.Module;
  /** The module's bytes if it is the starter, and undefined if it is the whole core. */
  starter?: ArrayBuffer;
}

async function download(url: string, signal?: AbortSignal): Promise<ArrayBuffer> {
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(`the server answered ${response.status}.`);
  return response.arrayBuffer();
}

/** Applies the rest's edits to the starter, and compiles the result. */
async function join(starter: ArrayBuffer, rest: ArrayBuffer): Promise<Core> {
  const container = await WebAssembly.compile(rest);
  const [edits, inserted] = ["edits", "inserted"].map(
    (name) => WebAssembly.Module.customSections(container, name)[0],
  );
  if (!edits || !inserted) throw new Error("The rest of the engine is incomplete.");
  const numbers = new Uint32Array(edits);
  const whole = new Uint8Array(starter.byteLength + inserted.byteLength);
  let [inStarter, inInserted, inWhole] = [0, 0, 0];
  const append = (source: ArrayBuffer, start: number, length: number) => {
    whole.set(new Uint8Array(source, start, length), inWhole);
    inWhole += length;
  };
  for (let index = 0; index < numbers.length; index += 3) {
    const [numKept = 0, numDropped = 0, numInserted = 0] = numbers.subarray(index, index + 3);
    append(starter, inStarter, numKept);
    append(inserted, inInserted, numInserted);
    inStarter += numKept + numDropped;
    inInserted += numInserted;
  }
  append(starter, inStarter, starter.byteLength - inStarter);
  return { module: await WebAssembly.compile(whole.subarray(0, inWhole)) };
}

/** Returns the whole core if the service worker has cached the rest. */
async function joinWithCachedRest(starter: ArrayBuffer): Promise<Core | undefined> {
  const cached = await caches.match(restUrl, { ignoreVary: true });
  return cached && join(starter, await cached.arrayBuffer());
}

/** Returns the core to begin with: the whole one if that takes no more downloading. */
export async function loadCore(): Promise<Core> {
  const starter = await download(starterUrl);
  // A page that is served over plain HTTP, or that may not store data, has no cache.
  const whole = await joinWithCachedRest(starter).catch(() => undefined);
  return whole ?? { module: await WebAssembly.compile(starter), starter };
}

/** Returns the whole core. It fetches the rest unless `core` is whole already. */
export async function completeCore(core: Core, signal: AbortSignal): Promise<Core> {
  return core.starter ? join(core.starter, await download(restUrl, signal)) : core;
}
