import { render } from "preact";
import engineUrl from "../js/wasm/tropiscope_bg.wasm?url";
import { App } from "./App";
import { startEngine } from "./engine/client";
import { restoreAutosave } from "./share/autosave";
import { followLinks } from "./share/link";
import instantiateFigures from "./wasm/tropiscope.js";

async function main(root: HTMLElement): Promise<void> {
  // Canvases do not redraw when a font arrives, so it has to come first.
  const font = document.fonts.load('1em Greek, "Inter Variable"', "aε").catch(() => []);
  const figures = instantiateFigures();
  const core = await WebAssembly.compile(await (await fetch(engineUrl)).arrayBuffer());
  await restoreAutosave();
  await followLinks();
  startEngine(core);
  await Promise.all([figures, font]);
  root.replaceChildren();
  render(<App />, root);
}

const root = document.getElementById("app") as HTMLElement;
main(root).catch((error: unknown) => {
  root.replaceChildren();
  render(<p class="splash">Tropiscope could not start: {String(error)}</p>, root);
});
