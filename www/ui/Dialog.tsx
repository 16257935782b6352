import { useSignal } from "@preact/signals";
import type { ComponentChildren, ComponentType } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./IconButton";

interface Props {
  name: string;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ name, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={name} closedby="any" onClose={onClose}>
      <div class="panel-head">
        <h2>{name}</h2>
        <IconButton icon="close" label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {children}
    </dialog>
  );
}

export function DialogButton({ name, content: Content }: { name: string; content: ComponentType }) {
  const isOpen = useSignal(false);
  const set = (open: boolean) => () => {
    isOpen.value = open;
  };
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={set(true)}>
        {name}
      </button>
      {isOpen.value && (
        <Dialog name={name} onClose={set(false)}>
          <Content />
        </Dialog>
      )}
    </>
  );
}
