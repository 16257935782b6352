import { failure } from "./errors.js";
import instantiate, * as bindings from "./wasm/tropiscope.js";

let loading: Promise<void> | undefined;
let isLoaded = false;

/** Loads the WebAssembly core. Await it once before anything else; more calls do no harm. */
export function init(): Promise<void> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load(): Promise<void> {
  const url = new URL("./wasm/tropiscope_bg.wasm", import.meta.url);
  // Node cannot fetch a file, and asking for `fs` this way keeps bundlers from following it.
  const files = url.protocol === "file:" && globalThis.process?.getBuiltinModule?.("node:fs");
  await instantiate({ module_or_path: files ? files.readFileSync(url) : url });
  isLoaded = true;
}

/** @internal */
export function core(): typeof bindings {
  if (!isLoaded) throw failure("not-initialised", "Call `await init()` first.");
  return bindings;
}
