import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { reportFailure } from "../widgets/notices";
import { droppedFiles } from "./folders";
import { openFiles } from "./open";

/** Text pasted outside any field is opened as a file would be. */
function paste(event: ClipboardEvent): void {
  const target = event.composedPath()[0];
  const isInField =
    target instanceof Element && target.closest("input[type=text], textarea, .cm-editor");
  const files = [...(event.clipboardData?.files ?? [])];
  const text = event.clipboardData?.getData("text/plain") ?? "";
  // A spreadsheet copies a picture of the cells along with their text.
  const pasted = files.filter((file) => !file.type.startsWith("image/"));
  if (pasted.length === 0 && (isInField || text.trim() === "")) return;
  event.preventDefault();
  event.stopPropagation();
  openFiles(pasted.length > 0 ? pasted : [new File([text], "pasted text")]);
}

/** Makes the whole window take dropped and pasted files. */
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
      droppedFiles(event.dataTransfer as DataTransfer).then(openFiles, (error) =>
        reportFailure("Nothing was opened.", error),
      );
    });
    window.addEventListener("paste", paste, { capture: true, signal: stop.signal });
    return () => stop.abort();
  }, []);
  return isOver.value ? (
    <div class="drop-zone">Drop a model, symbol tables and scores, or their folder</div>
  ) : null;
}
