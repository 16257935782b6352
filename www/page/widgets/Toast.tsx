// Toasts, which are short messages that float over the page.
import type { ComponentChildren } from "preact";
import { IconButton } from "./IconButton";
import { type Notice, notice } from "./notices";

interface Props {
  tone: Notice["tone"];
  /** Handles the Dismiss button. Without it, the toast has no such button. */
  onClose?(): void;
  children: ComponentChildren;
}

/** Shows a message, which screen readers announce. */
export function Toast({ tone, onClose, children }: Props) {
  return (
    <div class={`toast ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <div>{children}</div>
      {onClose && <IconButton icon="close" label="Dismiss" onClick={onClose} />}
    </div>
  );
}

/** Shows the page's current notice, if there is one, with a button for each of its actions. */
export function NoticeToast() {
  const currentNotice = notice.value;
  if (!currentNotice) return null;
  const close = () => {
    notice.value = null;
  };
  return (
    <Toast tone={currentNotice.tone} onClose={close}>
      {currentNotice.lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
      {currentNotice.actions?.map(({ label, run }) => (
        <button
          key={label}
          type="button"
          onClick={() => {
            close();
            run();
          }}
        >
          {label}
        </button>
      ))}
    </Toast>
  );
}
