// Loads the core, which is the Rust crate compiled to WebAssembly, and gives the rest of the
// package access to it.
import { createError } from "./errors.js";
import instantiate, * as bindings from "./wasm/tropiscope.js";

let loading: Promise<void> | undefined;
let isLoaded = false;

/** Loads the WebAssembly core. Await it before any other call. Calling it again does no harm. */
export function init(): Promise<void> {
  loading ??= load().catch((error: unknown) => {
    // The next call of `init` tries again.
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load(): Promise<void> {
  const url = new URL("./wasm/tropiscope_bg.wasm", import.meta.url);
  // Node cannot fetch a `file:` URL, so it reads the file. `getBuiltinModule` hides the import of
  // `fs` from bundlers.
  const fs = url.protocol === "file:" && globalThis.process?.getBuiltinModule?.("node:fs");
  await instantiate({ module_or_path: fs ? fs.readFileSync(url) : url });
  isLoaded = true;
}

/**
 * Returns the core's bindings. Throws if `init` has not finished.
 * @internal
 */
export function core(): typeof bindings {
  if (!isLoaded) throw createError("not-initialised", "Call `await init()` first.");
  return bindings;
}
