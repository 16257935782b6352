import { useSignal } from "@preact/signals";
import type { ComponentChildren, ComponentType } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./IconButton";
import { useKeys } from "./keys";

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

export function closeDialogAround(event: Event): void {
  (event.currentTarget as Element).closest("dialog")?.close();
}

interface ButtonProps {
  name: string;
  content: ComponentType;
  primary?: boolean;
  shortcut?: string;
}

export function DialogButton({ name, content: Content, primary, shortcut }: ButtonProps) {
  const isOpen = useSignal(false);
  const set = (open: boolean) => () => {
    isOpen.value = open;
  };
  useKeys(shortcut ? { [shortcut]: set(true) } : {});
  return (
    <>
      <button
        type="button"
        class={primary ? "primary" : ""}
        aria-haspopup="dialog"
        onClick={set(true)}
      >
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
