import { render } from "preact";
import engineUrl from "../../../js/wasm/tropiscope_bg.wasm?url";
import instantiateFigures from "../../wasm/tropiscope.js";
import { startEngine } from "../engine/client";
import { openServedFiles } from "../files/served";
import { followLessonAddress } from "../lessons/session";
import { openFirstWork } from "../storage/restore";
import { messageOf } from "../widgets/notices";
import { App } from "./App";

/** A module whose one function returns a v128. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15,
  11,
];

async function main(root: HTMLElement): Promise<void> {
  if (!globalThis.WebAssembly?.validate(Uint8Array.from(SIMD_PROBE))) {
    throw new Error(
      "it needs WebAssembly with SIMD, which this browser lacks or has turned off. Chrome or Edge 120, Firefox 121 and Safari 17.2 will do, and so will anything newer.",
    );
  }
  // Canvases do not redraw when a font arrives, so it has to come first.
  const font = document.fonts.load('1em Greek, "Inter Variable"', "aε").catch(() => []);
  const figures = instantiateFigures();
  const core = await WebAssembly.compile(await (await fetch(engineUrl)).arrayBuffer());
  const isResumed = await openFirstWork();
  await followLessonAddress(isResumed);
  startEngine(core);
  await Promise.all([figures, font]);
  root.replaceChildren();
  render(<App />, root);
  void openServedFiles();
  // The page works without it, only not offline.
  navigator.serviceWorker?.register("./offline.js").catch(() => {});
}

const root = document.getElementById("app") as HTMLElement;
main(root).catch((error: unknown) => {
  root.replaceChildren();
  render(<p class="splash">Tropiscope could not start: {messageOf(error)}</p>, root);
});
