// Opens the files that are dropped or pasted anywhere in the window.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { reportFailure } from "../widgets/notices";
import { droppedFiles } from "./folders";
import { openFiles } from "./open";

/** Opens pasted files. Text that is pasted outside any text field is opened as a file too. */
function openPasted(event: ClipboardEvent): void {
  const target = event.composedPath()[0];
  const isInField =
    target instanceof Element && target.closest("input[type=text], textarea, .cm-editor");
  const files = [...(event.clipboardData?.files ?? [])];
  const text = event.clipboardData?.getData("text/plain") ?? "";
  // Images are ignored, because a spreadsheet copies a picture of the cells along with their text.
  const pastedFiles = files.filter((file) => !file.type.startsWith("image/"));
  if (pastedFiles.length === 0 && (isInField || text.trim() === "")) return;
  event.preventDefault();
  event.stopPropagation();
  openFiles(pastedFiles.length > 0 ? pastedFiles : [new File([text], "pasted text")]);
}

/** Listens for drops and pastes, and shows an overlay while files are dragged over the window. */
export function DropZone() {
  const isDraggingOver = useSignal(false);
  useEffect(() => {
    const listeners = new AbortController();
    const listenForFiles = (
      type: "dragover" | "dragleave" | "drop",
      handle: (event: DragEvent) => void,
    ) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        // Otherwise the browser would navigate to the file, or the editor would insert its text.
        event.preventDefault();
        event.stopPropagation();
        handle(event);
      };
      window.addEventListener(type, listener, { capture: true, signal: listeners.signal });
    };
    listenForFiles("dragover", () => {
      isDraggingOver.value = true;
    });
    listenForFiles("dragleave", (event) => {
      // This event also fires between elements. It has no related target only if the pointer has
      // left the window.
      isDraggingOver.value = event.relatedTarget !== null;
    });
    listenForFiles("drop", (event) => {
      isDraggingOver.value = false;
      droppedFiles(event.dataTransfer as DataTransfer).then(openFiles, (error) =>
        reportFailure("Nothing was opened.", error),
      );
    });
    window.addEventListener("paste", openPasted, { capture: true, signal: listeners.signal });
    return () => listeners.abort();
  }, []);
  return isDraggingOver.value ? (
    <div class="drop-zone">Drop a model, symbol tables and scores, or their folder</div>
  ) : null;
}
