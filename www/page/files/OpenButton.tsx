// A button that opens files through the browser's file picker.

import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { pickedFiles } from "./folders";
import { openFiles } from "./open";
import type { Destination } from "./plan";

interface Props {
  /** Whether a model among the files starts new work or is added to the current machines. */
  destination: Destination;
  /** Whether the picker selects a folder instead of files. */
  takesFolder?: boolean;
  /** Called once the user has picked files, without waiting for them to open. */
  onChosen?(): void;
  children: ComponentChildren;
}

/** Shows the button, with `children` as its text. */
export function OpenButton({ destination, takesFolder, onChosen, children }: Props) {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => picker.current?.click()}>
        {children}
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        {...(takesFolder && { webkitdirectory: true })}
        onChange={({ currentTarget }) => {
          openFiles(pickedFiles([...(currentTarget.files ?? [])]), destination);
          // Clearing the input makes it fire `change` even if the same file is picked again.
          currentTarget.value = "";
          onChosen?.();
        }}
      />
    </>
  );
}
