import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { openFiles } from "./open";
import type { Destination } from "./plan";

interface Props {
  destination: Destination;
  onChosen?(): void;
  children: ComponentChildren;
}

export function OpenButton({ destination, onChosen, children }: Props) {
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
        onChange={({ currentTarget }) => {
          openFiles([...(currentTarget.files ?? [])], destination);
          // So that choosing the same file again is a change.
          currentTarget.value = "";
          onChosen?.();
        }}
      />
    </>
  );
}
