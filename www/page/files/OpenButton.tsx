import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { pickedFiles } from "./folders";
import { openFiles } from "./open";
import type { Destination } from "./plan";

interface Props {
  destination: Destination;
  takesFolder?: boolean;
  onChosen?(): void;
  children: ComponentChildren;
}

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
          // So that choosing the same file again is a change.
          currentTarget.value = "";
          onChosen?.();
        }}
      />
    </>
  );
}
