// The page's entry point. It loads two WebAssembly modules: the engine, which computes in a worker,
// and the figures, which draw plots on the main thread. It then restores the user's work and
// renders the page.

import { render } from "preact";
import instantiateFigures from "../../wasm/tropiscope.js";
import { startEngine } from "../engine/client";
import { loadCore } from "../engine/core";
import { openServedFiles } from "../files/served";
import { startLessonFromUrl } from "../lessons/session";
import { openInitialDocument } from "../storage/restore";
import { messageOf } from "../widgets/notices";
import { App } from "./App";

/** A minimal WebAssembly module whose one function returns a v128. It is valid only with SIMD. */
const SIMD_TEST_MODULE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15,
  11,
];

async function main(root: HTMLElement): Promise<void> {
  if (!globalThis.WebAssembly?.validate(Uint8Array.from(SIMD_TEST_MODULE))) {
    throw new Error(
      "it needs WebAssembly with SIMD, which this browser lacks or has turned off. Chrome or Edge 120, Firefox 121 and Safari 17.2 will do, and so will anything newer.",
    );
  }
  // A canvas is not redrawn when a font arrives, so the fonts must load before the first render.
  // The sample text has a Latin and a Greek letter, so that both fonts are fetched.
  const fontLoaded = document.fonts.load('1em Greek, "Inter Variable"', "aε").catch(() => []);
  const figuresLoaded = instantiateFigures();
  const core = await loadCore();
  // This is true if a reload has reopened the tab's own saved work.
  const isResumed = await openInitialDocument();
  await startLessonFromUrl(isResumed);
  startEngine(core);
  await Promise.all([figuresLoaded, fontLoaded]);
  root.replaceChildren();
  render(<App />, root);
  // If the command line serves the page, this opens the files that were named there.
  void openServedFiles();
  // The service worker only adds offline use, so a failure to register it is ignored.
  navigator.serviceWorker?.register("./offline.js").catch(() => {});
}

const root = document.getElementById("app") as HTMLElement;
main(root).catch((error: unknown) => {
  root.replaceChildren();
  render(<p class="splash">Tropiscope could not start: {messageOf(error)}</p>, root);
});
