import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { openFiles } from "./open";

/** Makes the whole window take dropped files. */
export function DropZone() {
  const isOver = useSignal(false);
  useEffect(() => {
    const stop = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", react: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        // Else the browser leaves the page for the file, or the editor pastes it.
        event.preventDefault();
        event.stopPropagation();
        react(event);
      };
      window.addEventListener(type, listener, { capture: true, signal: stop.signal });
    };
    on("dragover", () => {
      isOver.value = true;
    });
    on("dragleave", (event) => {
      isOver.value = event.relatedTarget !== null;
    });
    on("drop", (event) => {
      isOver.value = false;
      openFiles([...(event.dataTransfer?.files ?? [])]);
    });
    return () => stop.abort();
  }, []);
  return isOver.value ? <div class="drop-zone">Drop a model, symbol tables and scores</div> : null;
}
