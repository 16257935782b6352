// A modal dialog, and a button that opens one.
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

/** Shows a modal dialog titled `name`. Its Close button, Escape or a click outside closes it. */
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

/** Closes the dialog that contains the element handling this event. */
export function closeEnclosingDialog(event: Event): void {
  (event.currentTarget as Element).closest("dialog")?.close();
}

interface ButtonProps {
  name: string;
  /** The dialog's contents, which are rendered only while it is open. */
  content: ComponentType;
  /** Whether the button is styled as the main action. */
  primary?: boolean;
  /** A key that opens the dialog, in the notation of `useKeys`. */
  shortcut?: string;
}

/** Shows a button that opens a dialog. `name` is both the button's text and the dialog's title. */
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
